"""Readers save chapters, so those of each release are kept, and must go on running.

Usage: python -m tools.saved_chapters store [BOOK_FOLDER]   keep them, as a version is released
       python -m tools.saved_chapters run                   run every cell of all that are kept
"""

import os
import re
import sys
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from .refresh import BOOK, refresh

STORED = BOOK.parent / "tests" / "stored"


def store(book: Path) -> None:
    """Keep the code, without its outputs, under the version that it asks for."""
    notebooks = {path.name: nbformat.read(path, 4) for path in sorted(book.glob("*.ipynb"))}
    version = re.search(r"needs mixclf (\d+\.\d+)", str(notebooks["index.ipynb"]))[1]
    path = STORED / f"chapters-{version}.zip"
    with zipfile.ZipFile(path, "x", zipfile.ZIP_DEFLATED) as archive:
        for name, notebook in notebooks.items():
            notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
            for cell in notebook.cells:
                cell.outputs, cell.execution_count = [], None
            archive.writestr(name, nbformat.writes(notebook))
    print(path)


def run(archive: Path) -> bool:
    """Run one release's notebooks in a folder that holds nothing else."""
    with TemporaryDirectory() as folder, zipfile.ZipFile(archive) as saved:
        saved.extractall(folder)
        paths = sorted(Path(folder).iterdir())
        if not os.environ.get("MIXCLF_MOVIELENS"):
            needy = [path for path in paths if "movielens" in path.read_text("utf-8")]
            print("Without MIXCLF_MOVIELENS, these are left out:", *(p.stem for p in needy))
            paths = [path for path in paths if path not in needy]
        *chapters, scorecard = sorted(paths, key=lambda path: path.stem == "scorecard")
        with ProcessPoolExecutor(2) as pool:
            done = list(pool.map(refresh, chapters))
        return all(done) and refresh(scorecard)


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # two notebooks run side by side
    if sys.argv[1:2] == ["store"]:
        store(Path(sys.argv[2]) if sys.argv[2:] else BOOK)
    elif sys.argv[1:] != ["run"]:
        sys.exit(__doc__)
    elif all(map(run, sorted(STORED.glob("chapters-*.zip")))):
        print("The chapters of every release still run.")
    else:
        sys.exit("A chapter that a reader saved from a release no longer runs.")
