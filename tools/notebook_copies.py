"""Copies of a notebook for readers who have no clone: its note and links must work for them."""

import copy
import re

import nbformat
from nbformat import NotebookNode

NOTE = "how-to-run"
"""The id of the cell that says how to run a notebook. The pages leave it out."""

DOWNLOADED = """\
*This notebook needs the book's own package, `mixclf`. Download [its wheel]({wheel}) into \
the notebook's folder, run `%pip install {name}` in a new cell, and restart the kernel. The \
package is not on PyPI, so never install it by name. [Getting started]({guide}) has more.*"""

ARCHIVED = """\
*This notebook needs the book's own package, `mixclf`, whose wheel came in the same folder. \
If you have not yet installed it, run `%pip install {name}` in a new cell, and restart the \
kernel. The package is not on PyPI, so never install it by name.*"""

ON_COLAB = """\
*The next cell installs the book's own package, `mixclf`. On Colab, the folder `my-code` \
does not last: the functions that you solve are saved there, but each notebook gets its own \
machine, which is wiped when you disconnect. To keep your work, choose **File → Save a copy \
in Drive**, and paste a function into a later chapter to use it there. \
[Getting started]({guide}) has more.*"""

LINK = re.compile(r"\[([^\[\]]+)\]\((?!https://)([^)\s]+)\)")
LINK_IN_OUTPUT = re.compile(r'(?<=<a href=")([\w-]+)\.ipynb(?=["#])')


def page_of(target: str, words: str, site: str) -> str:
    """Find the page of the site that stands for a file that a chapter links to."""
    if source := re.fullmatch(r"\.\./(mixclf/[\w/]+?)(/__init__)?\.py", target):
        return f"{site}_modules/{source[1]}.html#{words.strip('`')}"
    return site + "book/" + re.sub(r"\.(ipynb|md)\b", ".html", target)


def relinked(notebook: NotebookNode, site: str, *, together: bool = False) -> NotebookNode:
    """Point a copy's links at the site. With no ``site``, only their words are left.

    Notebooks that travel ``together`` keep their links to each other.
    """

    def link(found: re.Match[str]) -> str:
        words, target = found.groups()
        if together and ".ipynb" in target:
            return found[0]
        return f"[{words}]({page_of(target, words, site)})" if site else words

    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = LINK.sub(link, cell.source)
        for output in cell.get("outputs", []):
            if not together and (html := output.get("data", {}).get("text/html")):
                output.data["text/html"] = LINK_IN_OUTPUT.sub(
                    lambda name: f"{site}book/{name[1]}.html", html
                )
    return notebook


def with_note(notebook: NotebookNode, note: str) -> NotebookNode:
    for cell in notebook.cells:
        if cell.id == NOTE:
            cell.source = note
    return notebook


def for_download(notebook: NotebookNode, site: str, wheel: str) -> NotebookNode:
    """One chapter, as its page's button gives it. ``wheel`` is a path in the site."""
    note = DOWNLOADED.format(
        wheel=site + wheel,
        name=wheel.rpartition("/")[2],
        guide=f"{site}book/getting-started.html",
    )
    return with_note(relinked(notebook, site), note)


def for_archive(notebook: NotebookNode, site: str, wheel_name: str) -> NotebookNode:
    """A chapter that lies beside the others and the wheel."""
    return with_note(
        relinked(notebook, site, together=True), ARCHIVED.format(name=wheel_name)
    )


def for_colab(notebook: NotebookNode, site: str, install: str) -> NotebookNode:
    """Colab opens one notebook without its repository, so each must fetch the package."""
    note = ON_COLAB.format(guide=f"{site}book/getting-started.html")
    notebook = with_note(relinked(notebook, site), note)
    ids = [cell.id for cell in notebook.cells]
    place = ids.index(NOTE) + 1 if NOTE in ids else 1
    notebook.cells.insert(place, nbformat.v4.new_code_cell(install, id="install"))
    return notebook
