"""A Sphinx extension that publishes the source of `mixclf_book`, and links the cells to it.

A cell that only calls a figure or a player, or imports the marker's cases, has nothing to
teach. On the page it gives way to a link, which leads to the code that it stands for.
"""

import ast
import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)
CALL = re.compile(r"(figures|players)\.(\w+)\(")
IMPORT = re.compile(r"from mixclf_book\.([\w.]+) import \(?\s*(\w+)")


def package(app: Sphinx) -> Path:
    return Path(app.srcdir, "book", "mixclf_book")


def page_name(app: Sphinx, path: Path) -> str:
    return f"_modules/{path.relative_to(package(app).parent).with_suffix('').as_posix()}"


def definitions(tree: ast.Module) -> dict[str, ast.stmt]:
    """The functions, classes and constants of a module, by name."""
    found: dict[str, ast.stmt] = {}
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            found[node.name] = node
        elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            found[node.targets[0].id] = node
    return found


def source_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    if app.builder.name != "html":
        return
    for path in sorted(package(app).rglob("*.py")):
        if path.stem not in ("__init__", "quizzes"):
            name = page_name(app, path)
            title = name.removeprefix("_modules/").replace("/", ".")
            body = f"<h1>Source code for {title}</h1>{highlighted(app, path)}"
            yield name, {"title": title, "body": body}, "page.html"


def highlighted(app: Sphinx, path: Path) -> str:
    """Give each definition an anchor, and list the book's modules that this one uses."""
    code = path.read_text(encoding="utf-8")
    tree = ast.parse(code)
    start, _, rest = app.builder.highlighter.highlight_block(code, "python").partition(
        "<pre>"
    )
    lines = rest.split("\n")
    for name, node in definitions(tree).items():
        first = node.lineno - 1
        lines[first] = f'<div class="viewcode-block" id="{name}">{lines[first]}'
        lines[node.end_lineno - 1] += "</div>"
    links = []
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and node.level and node.module:
            used = path.parents[node.level - 1] / f"{node.module}.py"
            address = app.builder.get_relative_uri(
                page_name(app, path), page_name(app, used)
            )
            links.append(f'<a href="{address}"><code>{node.module}</code></a>')
    uses = f"<p>It also uses {', '.join(links)}.</p>" if links else ""
    # The end of a block is a line break already.
    return f"{uses}{start}<pre>" + "\n".join(lines).replace("</div>\n", "\n</div>")


def target_of(cell: Tag, page: str) -> tuple[str, str, str] | None:
    """Find the module and the name that a cell stands for, and the words of its link."""
    code = cell.select_one(".cell_input pre")
    if code is None:
        return None
    if "tag_hide-input" in cell["class"] and (call := CALL.match(code.text)):
        chapter = page.removeprefix("book/").split("-")[0]
        folder = f"ch{chapter}" if chapter[0].isdigit() else chapter
        return f"{folder}.{call[1]}", call[2], "Show the code"
    if imported := IMPORT.search(code.text):
        if "tag_cases" in cell["class"]:
            return imported[1], imported[2], "Show the marker’s cases"
        if "tag_helpers" in cell["class"]:
            return imported[1], imported[2], "Show the code behind this"
        if "tag_earlier" in cell["class"]:
            return "functions", imported[2], "Show the book’s versions of these"
    return None


def link_cells(app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
    if tree is None or app.builder.name != "html" or "body" not in context:
        return
    body = BeautifulSoup(context["body"], "html.parser")
    for cell in body.select(".cell"):
        if not (target := target_of(cell, page)):
            continue
        module, name, words = target
        path = package(app) / f"{module.replace('.', '/')}.py"
        if not path.exists() or name not in definitions(ast.parse(path.read_bytes())):
            logger.warning(f"mixclf_book.{module} does not define {name!r}.", location=page)
            continue
        address = app.builder.get_relative_uri(page, page_name(app, path))
        link = f'<a class="mixclf-source" href="{escape(address)}#{name}">{words}</a>'
        place_link(cell, BeautifulSoup(link, "html.parser").a)
    context["body"] = str(body)


def place_link(cell: Tag, link: Tag) -> None:
    """It ends the caption if there is one, and otherwise the cell."""
    if "tag_cases" in cell["class"]:
        cell.select_one(".cell_input")["hidden"] = ""  # it still has to run
    elif "tag_hide-input" in cell["class"]:
        cell.find("details", recursive=False).decompose()
    if captions := cell.select(".output > figure > figcaption"):
        captions[-1].extend([" ", link])
    else:
        cell.append(link)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-collect-pages", source_pages)
    app.connect("html-page-context", link_cells, priority=940)  # before page_layout
    return {"parallel_read_safe": True}
