"""Write all that a student needs: the blank notebooks, and the package as a wheel.

Usage: python -m tools.handouts FOLDER
"""

import re
import sys
from pathlib import Path

from mixclf.course.__main__ import release
from mixclf.course._assignment import Assignment, grade_id, points

from .wheels import ROOT, write_wheel

SOURCES = sorted(path.parent for path in ROOT.glob("book/assignments/*/*.ipynb"))


def write_notebooks(folder: Path) -> None:
    release(SOURCES, folder)


def write_lab_tests(folder: Path) -> None:
    """Let a reader with no instructor mark a lab. The problem sets' tests stay private."""
    for assignment in map(Assignment.read, SOURCES):
        if not assignment.notebook.cells[0].source.startswith("# Lab "):
            continue
        name = f"{assignment.name}-tests.py"
        parts = [
            f"# In a new cell at the end of your notebook: %run -i {name}\n_marks = []"
        ]
        for test in assignment.tests:
            code = re.search(
                r"(?s)def _hidden_test.*(?=^_hidden_test\(\))", test.source, re.M
            )
            parts += [
                code[0].strip(),
                f"print({grade_id(test)!r})\n_marks.append(_hidden_test())\n"
                f"print(f'{{_marks[-1]:g}} of {points(test):g} points.\\n')",
            ]
        possible = sum(map(points, assignment.tests))
        parts += [
            f"print(f'In all, {{sum(_marks):g}} of {possible:g} automatic points.')\n"
        ]
        (folder / name).write_text("\n\n\n".join(parts), encoding="utf-8")


if __name__ == "__main__":
    write_notebooks(Path(sys.argv[1]))
    write_wheel(Path(sys.argv[1]))
