"""Be a reader who has only the built site: download a chapter, and do as its note says.

Usage: python -m tools.check_chapter SITE_FOLDER
"""

import os
import re
import subprocess
import sys
import urllib.request
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from .browser import chromium, serve

CHAPTER = "04a-counts"


def download(url: str, folder: Path) -> Path:
    with chromium() as browser:
        page = browser.new_page()
        page.goto(f"{url}book/{CHAPTER}.html")
        page.get_by_role("button", name="Download this page").click()
        with page.expect_download() as event:
            page.get_by_role("link", name=".ipynb").click()
        path = folder / event.value.suggested_filename
        event.value.save_as(path)
    return path


def outputs(notebook: nbformat.NotebookNode) -> list[nbformat.NotebookNode]:
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def pictures(notebook: nbformat.NotebookNode) -> int:
    return str(outputs(notebook)).count("<img ")


def check(site: Path, home: Path) -> None:
    folder = home / "empty"
    with serve(site) as url:
        path = download(url, folder)
        stored = nbformat.read(path, 4)
        note = stored.cells[1].source
        wheel = re.search(r"\]\((\S+\.whl)\)", note)[1]
        if not wheel.startswith(url):  # a site that knows its address is not there yet
            wheel = url + wheel[wheel.rindex("handouts/") :]
        urllib.request.urlretrieve(wheel, folder / wheel.rpartition("/")[2])

    # The reader has Jupyter, and nothing of ours.
    python = home / "env" / "bin" / "python"
    env = {**os.environ, "JUPYTER_DATA_DIR": str(home / "jupyter"), "PYTHONPATH": ""}
    env["PATH"] = f"{python.parent}{os.pathsep}{env['PATH']}"
    env["MPLCONFIGDIR"] = str(home / "matplotlib")

    def run(*command: object) -> subprocess.CompletedProcess[str]:
        words = list(map(str, command))
        return subprocess.run(words, cwd=folder, env=env, capture_output=True, text=True)

    def execute(notebook: Path) -> subprocess.CompletedProcess[str]:
        return run(python.with_name("jupyter-execute"), "--inplace", notebook)

    run(sys.executable, "-m", "venv", home / "env").check_returncode()
    install = [sys.executable, "-m", "uv", "pip", "install", "--python", python]
    run(*install, "ipykernel", "nbclient").check_returncode()
    if "This notebook needs mixclf" not in execute(path).stderr:
        sys.exit("Without the package, the chapter did not say what it needs.")

    command = nbformat.v4.new_code_cell(re.search(r"`(%pip install .+?)`", note)[1])
    nbformat.write(nbformat.v4.new_notebook(cells=[command]), folder / "install.ipynb")
    execute(folder / "install.ipynb").check_returncode()
    if (done := execute(path)).returncode:  # in a new kernel
        said = outputs(nbformat.read(folder / "install.ipynb", 4))
        sys.exit(f"The chapter failed:\n{done.stderr}\nIts installation said: {said}")
    rerun = nbformat.read(path, 4)
    if warnings := [out.text for out in outputs(rerun) if out.get("name") == "stderr"]:
        sys.exit(f"The chapter printed warnings: {warnings[0][:500]}")
    if pictures(rerun) != pictures(stored):
        sys.exit(f"The chapter drew {pictures(rerun)} pictures, not {pictures(stored)}.")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        check(Path(sys.argv[1]), Path(scratch))
    print("A chapter from the site runs in an empty folder, by its own instructions.")
