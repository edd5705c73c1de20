"""Chapters that were saved from a release still run. `.ci/run` also runs their long cells."""

import zipfile

import nbformat
import pytest

import mixclf
from tests.book.cells import run_cell, tags
from tests.test_public_api import VERSIONS
from tools.saved_chapters import STORED

SAVED = {
    f"{path.stem}/{name}": nbformat.reads(zipfile.Path(path, name).read_text("utf-8"), 4)
    for path in sorted(STORED.glob("chapters-*.zip"))
    for name in zipfile.ZipFile(path).namelist()
    if name[0].isdigit()
}


def test_the_chapters_of_every_version_since_the_third_are_kept():
    kept = {name.partition("/")[0].removeprefix("chapters-") for name in SAVED}
    assert kept >= set(VERSIONS) - {"0.2", mixclf.__version__.rpartition(".")[0]} > set()


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=[pytest.mark.movielens] if "09b" in n else []) for n in SAVED],
)
def test_a_saved_chapter_sets_up_and_marks_its_exercises(name, capsys):
    names = {}
    for cell in SAVED[name].cells:
        if {"setup", "run"} & set(tags(cell)):
            run_cell(cell.source, names)
            printed = capsys.readouterr().out
            if "exercise" in tags(cell):
                # The marker knows a starter as untouched only if today's book has it too.
                assert printed.splitlines()[-1].startswith(("Your turn", "Not yet"))
                run_cell(f"# touched\n{cell.source}", names)
                assert capsys.readouterr().out.splitlines()[-1].startswith("Not yet")
    assert names["TRIALS"] > 0
