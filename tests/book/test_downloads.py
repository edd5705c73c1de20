"""What a reader with only the site is given. `tools/check_chapter.py` also runs it."""

import re
import zipfile
from urllib.parse import urldefrag

import nbformat
import pytest
from bs4 import BeautifulSoup

import mixclf
from tests.book.cells import BOOK, NOTEBOOKS
from tools import notebook_copies

WHEEL = f"mixclf-{mixclf.__version__}-py3-none-any.whl"
SITE = "https://example.org/mixclf/"


def links(notebook):
    """Every address in a notebook's prose and in its outputs, but for the papers'."""
    found = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            found += re.findall(r"\]\(([^)\s]+)\)", cell.source)
        found += re.findall(r'<a href="([^"]+)"', str(cell.get("outputs")))
    return [address for address in found if not address.startswith("https://arxiv.org/")]


def assert_links_land(notebook, site, built):
    assert links(notebook)
    for address in links(notebook):
        assert address.startswith(site), address
        path, anchor = urldefrag(address.removeprefix(site))
        assert (built / path).is_file(), address
        if anchor:
            assert f'id="{anchor}"' in (built / path).read_text(encoding="utf-8"), address


def code_and_outputs(notebook):
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return [(cell.source, len(cell.outputs)) for cell in cells]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_pages_notebook_links_to_the_wheel_and_is_otherwise_the_books(name, built):
    copy = nbformat.read(built / "_sources" / "book" / f"{name}.ipynb", 4)
    nbformat.validate(copy)
    note = copy.cells[1].source
    assert f"handouts/{WHEEL})" in note and f"`%pip install {WHEEL}`" in note
    assert "clone" not in note
    assert_links_land(copy, re.search(r"\]\((\S*)handouts/", note)[1], built)
    assert code_and_outputs(copy) == code_and_outputs(NOTEBOOKS[name])


def test_the_button_fills_in_the_sites_address(visit, site, built):
    page = visit("scorecard")
    page.get_by_role("button", name="Download this page").click()
    with page.expect_download() as event:
        page.get_by_role("link", name=".ipynb").click()
    assert event.value.suggested_filename == "scorecard.ipynb"
    assert_links_land(nbformat.read(event.value.path(), 4), site, built)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_colab_copy_has_whole_addresses_and_says_that_my_code_does_not_last(name, built):
    copy = notebook_copies.for_colab(NOTEBOOKS[name], SITE, "%pip install it")
    assert "`my-code` does not last" in copy.cells[1].source
    assert copy.cells[2].source == "%pip install it"
    assert_links_land(copy, SITE, built)


def test_getting_started_offers_the_wheel_and_one_archive_with_everything(built):
    page = BeautifulSoup((built / "book/getting-started.html").read_bytes(), "html.parser")
    offered = {
        a.text: built / "book" / a["href"] for a in page.select("article a[download]")
    }
    assert set(offered) == {WHEEL, "mixclf-chapters.zip"}
    assert "*.whl" not in page.text
    folder = zipfile.Path(offered["mixclf-chapters.zip"], "mixclf-chapters/")
    names = {path.name for path in folder.iterdir()}
    assert names == {WHEEL, "LICENSE", *(f"{name}.ipynb" for name in NOTEBOOKS)}
    assert (folder / WHEEL).read_bytes() == offered[WHEEL].read_bytes()
    for name, notebook in NOTEBOOKS.items():
        copy = nbformat.reads((folder / f"{name}.ipynb").read_text("utf-8"), 4)
        assert f"`%pip install {WHEEL}`" in copy.cells[1].source
        assert code_and_outputs(copy) == code_and_outputs(notebook)
        local = [link for link in links(copy) if "://" not in link]
        assert {link.partition("#")[0] for link in local} <= names


def test_the_wheel_has_both_packages_and_no_chapter(built):
    names = zipfile.ZipFile(built / "handouts" / WHEEL).namelist()
    modules = {p.relative_to(BOOK).as_posix() for p in BOOK.glob("mixclf_book/**/*.py")}
    assert {name for name in names if name.startswith("mixclf_book/")} == modules
    assert "mixclf/__init__.py" in names and not any(".ipynb" in name for name in names)
