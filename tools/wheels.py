"""Building the wheel that readers and students install."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def write_wheel(folder: Path) -> None:
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel"]
    subprocess.run([*build, f"--directory={folder.resolve()}"], cwd=ROOT, check=True)
