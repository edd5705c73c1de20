"""The book's sans, as fonts that Matplotlib can use."""

import re
import tempfile
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.font_manager import fontManager, weight_dict

FAMILY = "Mixclf Sans"
"""Source Sans 3. Its licence keeps that name for copies that are not cut down."""

_FACES = {"Regular": ("", 400), "Bold": ("", 650), "Italic": ("-Italic", 400)}
_LETTERS = [*range(0x20, 0x180), *range(0x370, 0x3D0), *range(0x2000, 0x2300)]


@cache
def settings() -> dict[str, Any]:
    """Make the faces known to Matplotlib, and return the settings that use them."""
    for style in _FACES:
        path = Path(mpl.get_cachedir(), f"mixclf-sans-2-{style}.ttf")
        if not path.exists():
            _write_face(style, path)
        fontManager.addfont(path)
    return {
        "font.family": [FAMILY, "DejaVu Sans"],
        "mathtext.fontset": "custom",
        "mathtext.fallback": "stixsans",
        "mathtext.rm": FAMILY,
        "mathtext.cal": FAMILY,
        "mathtext.it": f"{FAMILY}:italic",
        "mathtext.bf": f"{FAMILY}:bold",
    }


def _write_face(style: str, path: Path) -> None:
    """Matplotlib would draw a variable font at its thinnest, so fix its weight."""
    from fontTools import subset, ttLib
    from fontTools.varLib import instancer

    suffix, weight = _FACES[style]
    source = files("fontpkg_source_sans_3") / "files" / f"SourceSans3{suffix}[wght].ttf"
    with ttLib.TTFont(source) as font, tempfile.TemporaryDirectory(dir=path.parent) as new:
        cutter = subset.Subsetter(subset.Options(drop_tables=["GDEF", "GPOS", "GSUB"]))
        cutter.populate(unicodes=_LETTERS)
        cutter.subset(font)
        instancer.instantiateVariableFont(font, {"wght": weight}, inplace=True)
        head, os2 = font["hhea"], font["OS/2"]  # whose lines are spaced for paragraphs
        head.ascent, head.descent = os2.sTypoAscender, os2.sTypoDescender = 760, -240
        # Matplotlib warns unless the weight that it finds is the one that it asked for.
        os2.usWeightClass = weight_dict["bold" if style == "Bold" else "normal"]
        rename(font, FAMILY, style)
        font.save(Path(new, path.name))
        Path(new, path.name).replace(path)  # whole, even if two kernels start at once


def rename(font: Any, family: str, style: str) -> None:
    """Give a font a new name in every record that names it. Its notices stay."""
    table = font["name"]
    old = re.compile(" ?".join(map(re.escape, table.getBestFamilyName().split())))
    joined = family.replace(" ", "")
    names = {
        1: family,
        2: style,
        3: f"{joined}-{style}",  # its unique id
        4: f"{family} {style}",
        6: f"{joined}-{style}",  # its PostScript name
    }
    for number in (16, 17, 21, 22):  # FreeType prefers these to 1 and 2
        table.removeNames(nameID=number)
    for record in table.names:
        if record.nameID in names:
            record.string = names[record.nameID]
        elif record.nameID >= 25:  # the PostScript names of a variable font's instances
            record.string = old.sub(joined, record.toUnicode())
