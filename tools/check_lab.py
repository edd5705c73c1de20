"""Be a student who has only the built site: install a lab, solve it and have it marked.

Usage: python -m tools.check_lab SITE_FOLDER
"""

import csv
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from .browser import chromium, serve
from .wheels import ROOT

LAB = "3-supports"
ANSWERS = ROOT / "tests" / "course" / "answers" / "different.py"


def download(site: Path, folder: Path) -> None:
    with serve(site) as url, chromium() as browser:
        page = browser.new_page()
        page.goto(f"{url.rstrip('/')}/book/05-support-recovery.html")
        page.get_by_role("link", name="Lab 3").click()
        for name in (f"{LAB}.ipynb", f"{LAB}-tests.py", ".whl"):
            with page.expect_download() as event:
                page.get_by_role("link", name=name).click()
            event.value.save_as(folder / event.value.suggested_filename)


def solve(path: Path) -> None:
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        if cell.metadata.nbgrader.solution:
            is_function = cell.source.startswith("def ")
            cell.source = ANSWERS.read_text(encoding="utf-8") if is_function else "# Mine"
    notebook.cells.append(nbformat.v4.new_code_cell(f"%run -i {LAB}-tests.py"))
    nbformat.write(notebook, path)


def check(site: Path, home: Path) -> None:
    folder = home / "ann"
    download(site, folder)
    (wheel,) = folder.glob("*.whl")
    python = home / "env" / "bin" / "python"
    env = {**os.environ, "JUPYTER_DATA_DIR": str(home / "jupyter"), "PYTHONPATH": ""}
    env["PATH"] = f"{python.parent}{os.pathsep}{env['PATH']}"

    def run(*command: object) -> None:
        subprocess.run(list(map(str, command)), cwd=folder, env=env, check=True)

    run(sys.executable, "-m", "venv", home / "env")
    install = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", python]
    run(*install, "jupyterlab", wheel)
    solve(folder / f"{LAB}.ipynb")
    run(python.with_name("jupyter-execute"), "--inplace", f"{LAB}.ipynb")
    said = nbformat.read(folder / f"{LAB}.ipynb", 4).cells[-1].outputs
    if "In all, 60 of 60" not in "".join(output.get("text", "") for output in said):
        sys.exit(f"The lab's own tests did not give full marks: {said}")

    # The instructor has the same wheel, and the one source notebook.
    run(*install, f"{wheel}[course]")
    source, output = ROOT / "book" / "assignments" / LAB, home / "graded"
    grade = ["grade", source, f"{LAB}.ipynb", "--seed=7", f"--output={output}"]
    run(python, "-m", "mixclf.course", *grade)
    with (output / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    if row["automatic"] != "60":
        sys.exit(f"The grader did not give full marks: {row}")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        check(Path(sys.argv[1]), Path(scratch))
    print("A lab can be installed, solved and marked from the site alone.")
