"""Run notebooks and store their outputs, so that an unchanged notebook leaves no diff.

Usage: python -m tools.refresh [NOTEBOOK ...]   (by default, every notebook in book/)
"""

import os
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from . import carry

BOOK = Path(__file__).resolve().parent.parent / "book"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def join_streams(outputs: list[nbformat.NotebookNode]) -> list[nbformat.NotebookNode]:
    """Join printed text that arrived in pieces, but not across a figure."""
    joined: list[nbformat.NotebookNode] = []
    for output in outputs:
        if joined and "name" in output and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def tidy(notebook: nbformat.NotebookNode) -> None:
    """Keep only what is the same in every run and means something without a kernel."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        kept = {
            key: cell.metadata[key]
            for key in ("tags", "mystnb", "nbgrader")
            if cell.metadata.get(key)
        }
        folded = {"hide-input", "remove-input", "remove-cell"} & set(kept.get("tags", []))
        if folded and cell.cell_type == "code":
            kept["jupyter"] = {"source_hidden": True}  # fold it in JupyterLab too
        cell.metadata = nbformat.from_dict(kept)
        if cell.cell_type == "code":
            cell.outputs = join_streams(cell.outputs)
        for output in cell.get("outputs", []):
            if html := output.get("data", {}).get("text/html"):
                # The book's pages load the scripts themselves, once for all the outputs.
                output.data["text/html"] = re.sub(r"(?s)<script>.*</script>$", "", html)


def refresh(path: Path) -> bool:
    """Rewrite one notebook, or leave it untouched if a cell fails."""
    notebook = nbformat.read(path, as_version=4)
    started = time.perf_counter()
    try:
        with tempfile.TemporaryDirectory() as empty:  # so that none of a reader's code runs
            NotebookClient(
                notebook,
                kernel_name="python3",
                resources={"metadata": {"path": path.parent}},
                extra_arguments=["--log-level=ERROR"],
            ).execute(env=os.environ | {"MIXCLF_MY_CODE": empty})
    except CellExecutionError as error:
        print(f"{path.name} failed and was left as it was:\n{error}", file=sys.stderr)
        return False
    tidy(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    print(
        f"{path.name}: {time.perf_counter() - started:.0f} s, {path.stat().st_size // 1000} kB"
    )
    return True


def main(names: list[str]) -> int:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # two notebooks run side by side
    carry.write_module()  # which the later chapters import
    paths = [Path(name) for name in names] or sorted(
        [*BOOK.glob("*.ipynb"), *BOOK.glob("assignments/*/*.ipynb")]
    )
    last = [path for path in paths if path.stem == "scorecard"]  # it reads the others
    with ProcessPoolExecutor(2) as pool:
        done = list(pool.map(refresh, [path for path in paths if path not in last]))
    return 0 if all(done + [refresh(path) for path in last]) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
