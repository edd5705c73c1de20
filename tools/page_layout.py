"""A Sphinx extension that rearranges each page: its folded code, its long lines, its route."""

import re
from typing import Any

from bs4 import BeautifulSoup, NavigableString, Tag
from pictures import thumbnail
from sphinx.application import Sphinx

JOINED = re.compile(r"(?:Chapter|Theorem|Lemma|Assumption|Algorithm|\b\w =) \d| ∎")
LONGEST = 24
"""The most lines of output that are shown without scrolling."""


def is_verbatim(tag: Tag) -> bool:
    return tag.name in ("pre", "code", "script") or "math" in tag.get("class", [])


def restyle_folds(page: BeautifulSoup) -> None:
    """Take each fold out of the theme's hands."""
    labels = "<summary><span>Show the code</span><span>Hide the code</span></summary>"
    for fold in page.select(".cell > details.hide"):
        fold.summary.replace_with(BeautifulSoup(labels, "html.parser"))
        fold["class"] = ["mixclf-fold"]


def move_folds_below(page: BeautifulSoup) -> None:
    """A check's code goes after its verdict, with any silent cell that leads up to it."""
    for cell in page.select(".cell.tag_hide-input:has(> details)"):
        following = cell.find_next_sibling()
        is_silent = cell.select_one(".cell_output") is None
        if is_silent and following and "tag_hide-input" in following.get("class", []):
            following.find("summary").insert_after(*cell.select(".cell_input"))
            cell.decompose()
        else:
            cell.append(cell.find("details"))


def let_long_output_scroll(page: BeautifulSoup) -> None:
    for block in page.select(".cell_output .stream pre"):
        if block.text.count("\n") > LONGEST:
            block.attrs |= {"class": "mixclf-long", "tabindex": "0", "role": "group"}
            block["aria-label"] = "Output"


def mend_line_breaks(page: BeautifulSoup) -> None:
    """Keep a number with its name, and let code in a table break between its words."""
    for text in page.find_all(string=JOINED):
        if type(text) is NavigableString and not text.find_parent(is_verbatim):
            text.replace_with(JOINED.sub(lambda words: words[0].replace(" ", "\xa0"), text))
    for code in page.select("td code .pre"):
        parts = re.findall(r"[^_.=(]*[_.=(]+\)?|.+", code.text)
        code.clear()
        for part in parts:
            code.extend([part, page.new_tag("wbr")])
        code.contents[-1].decompose()


def illustrate_route(page: BeautifulSoup) -> None:
    for link in page.select(".mixclf-route a"):
        link.insert(0, BeautifulSoup(thumbnail(link.strong.text), "html.parser"))


def hang_lines(block: re.Match[str]) -> str:
    """Tell each line of code its indent, which it keeps if it has to wrap."""

    def hung(line: re.Match[str]) -> str:
        text = re.sub("<.*?>", "", line[0])
        start = (
            f'<span class="mixclf-line" style="--indent:{len(text) - len(text.lstrip())}">'
        )
        code = re.sub(r"(?<=[(\[]</span>)", "<wbr>" * (len(text) > 40), line[0])
        return f"{start}{code}</span>" if text else line[0]

    return block[1] + re.sub(".+", hung, block[2]) + "</pre>"


def rearrange(app: Sphinx, name: str, template: str, context: Any, tree: Any) -> None:
    if tree is None or "body" not in context:
        return
    page = BeautifulSoup(context["body"], "html.parser")
    for step in (
        restyle_folds,
        move_folds_below,
        let_long_output_scroll,
        mend_line_breaks,
        illustrate_route,
    ):
        step(page)
    blocks = r'(?s)(<div class="highlight"><pre[^>]*>)(.*?)</pre>'
    context["body"] = re.sub(blocks, hang_lines, str(page))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", rearrange, priority=950)
    return {"parallel_read_safe": True}
