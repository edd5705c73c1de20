"""A Sphinx extension that cuts the typefaces down to what the book needs."""

import hashlib
import io
import shutil
import tempfile
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any

import pooch
from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.varLib import instancer
from sphinx.application import Sphinx

from mixclf.display import _typeface

# Latin-1, Greek, punctuation, indices, letter-like signs, arrows and operators.
LETTERS = "20-7E A0-FF 391-3C9 2010-2044 2070-209C 2100-2131 2190-2193 2200-22C5"
ICONS = "F002 F00D F019 F03A F042 F062 F078 F0C9 F104 F105 F135 F15B F185 F186 F1C1 F35D"
WEIGHTS = {"wght": (400, 700)}
FACES = {  # the package and its file, and the part of each axis that is kept
    "serif": ("source_serif_4", "SourceSerif4[opsz,wght].ttf", WEIGHTS),
    "serif-italic": (
        "source_serif_4",
        "SourceSerif4-Italic[opsz,wght].ttf",
        WEIGHTS | {"opsz": 18},
    ),
    "sans": ("source_sans_3", "SourceSans3[wght].ttf", {}),
    "code": ("source_code_pro", "SourceCodePro[wght].ttf", {}),
}


def cut_down(whole: bytes, path: Path, letters: str, axes: dict[str, Any]) -> None:
    with TTFont(io.BytesIO(whole), recalcTimestamp=False) as font:
        cutter = subset.Subsetter(subset.Options(layout_features=["kern", "liga", "tnum"]))
        cutter.populate(unicodes=subset.parse_unicodes(letters))
        cutter.subset(font)
        if axes:
            instancer.instantiateVariableFont(font, axes, inplace=True)
        family = f"Mixclf {path.stem.split('-')[0].title()}"
        style = "Italic" if "italic" in path.stem else "Regular"
        _typeface.rename(
            font, family, style
        )  # the licences keep the names for whole copies
        font.flavor = "woff"
        font.save(path)


def write_face(source: Traversable, path: Path, letters: str, axes: dict[str, Any]) -> None:
    """Cutting is slow, so its result is cached."""
    whole, cache = source.read_bytes(), pooch.os_cache("mixclf") / "fonts"
    recipe = Path(__file__).read_bytes() + Path(_typeface.__file__).read_bytes()
    cached = cache / hashlib.sha256(whole + recipe).hexdigest()[:16]
    if not cached.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            cut_down(whole, Path(scratch, path.name), letters, axes)
            Path(scratch, path.name).replace(cached)
    shutil.copyfile(cached, path)


def copy_fonts(app: Sphinx) -> None:
    """Write each face as WOFF, with its licence, for book.css to load."""
    folder = Path(app.outdir, "_static", "fonts")
    folder.mkdir(parents=True, exist_ok=True)
    for name, (package, file, axes) in FACES.items():
        source = files(f"fontpkg_{package}")
        write_face(source / "files" / file, folder / f"{name}.woff", LETTERS, axes)
        (folder / f"{name}-LICENSE.txt").write_bytes((source / "LICENSE").read_bytes())
    theme = files("pydata_sphinx_theme") / "theme/pydata_sphinx_theme/static"
    icons = theme / "vendor/fontawesome/webfonts/fa-solid-900.ttf"
    write_face(icons, folder / "icons.woff", ICONS, {})
    notice = "Cut down from Font Awesome Free, by Fonticons, Inc., under this licence.\n\n"
    terms = (source / "LICENSE").read_text(encoding="utf-8").split("\n", 1)[1]
    (folder / "icons-LICENSE.txt").write_text(notice + terms, encoding="utf-8")


def drop_icon_script(app: Sphinx, error: Exception | None) -> None:
    """The theme loads its icons twice: as a font, and as a script of 1.4 MB."""
    script = Path(app.outdir, "_static", "scripts", "fontawesome.js")
    if script.exists():
        script.write_text("// The icons come from their font.\n", encoding="utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", copy_fonts)
    app.connect("build-finished", drop_icon_script)
    return {"parallel_read_safe": True}
