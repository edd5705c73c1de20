"""A picture's two palettes, held against Matplotlib's own rendering, and its typeface."""

import io

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.font_manager import findfont, get_font, ttfFontProperty
from PIL import Image

from mixclf import display
from mixclf.display import _figures, _themes, _typeface


def both(fig):
    """The light picture and the dark one. Pillow checks the checksum of each palette."""
    data, _ = _themes.png(fig, 100, kept=display.COLORS)
    palette, other = data.index(b"PLTE") + 4, data.index(b"drKp") + 4
    length = int.from_bytes(data[other - 8 : other - 4])
    dark = data[:palette] + data[other : other + length] + data[palette + length :]
    return [np.array(Image.open(io.BytesIO(x)).convert("RGB"), int) for x in (data, dark)]


def test_the_light_picture_is_matplotlibs_and_the_dark_keeps_only_the_components_colours():
    fig, ax = display.figure()
    ax.bar([0, 1], [1, 2], color=[display.COLORS[0], "black"], label="bars")
    ax.scatter([0, 1], [1.5, 2.5], color=display.COLORS[1])
    ax.legend()
    light, dark = both(fig)
    canvas = FigureCanvasAgg(fig)
    canvas.draw()
    assert np.abs(light - np.array(canvas.buffer_rgba())[..., :3]).mean() < 1

    def in_the_dark(color):
        return np.median(dark[(light == color).all(axis=-1)], axis=0)

    assert in_the_dark([0, 114, 178]).tolist() == [0, 114, 178]
    assert in_the_dark([255] * 3).max() < 40 and in_the_dark([0] * 3).min() > 220


def test_every_word_is_set_in_the_books_sans_however_often_it_is_drawn():
    fig, ax = display.figure()
    ax.set(title="A title", xlabel=r"$\varepsilon$")
    _figures.image_html(fig, "alt")
    for text in (ax.title, ax.xaxis.label, *ax.get_yticklabels()):
        assert "mixclf-sans" in findfont(text.get_fontproperties())
    size = ax.title.get_fontsize()
    _figures.image_html(fig, "alt")
    assert ax.title.get_fontsize() == size


@pytest.mark.parametrize("style", ["Regular", "Bold", "Italic"])
def test_a_face_has_one_family_name_whichever_record_is_read(style, tmp_path):
    """Matplotlib 3.10 reads name 16 if there is one, and then cannot find the family."""
    _typeface._write_face(style, tmp_path / "face.ttf")
    names = TTFont(tmp_path / "face.ttf")["name"]
    assert names.getBestFamilyName() == names.getDebugName(1) == _typeface.FAMILY
    assert names.getBestSubFamilyName() == style
    found = ttfFontProperty(get_font(tmp_path / "face.ttf"))
    assert (found.name, found.weight) == (_typeface.FAMILY, 700 if style == "Bold" else 400)
    assert {record.nameID for record in names.names if "Source" in str(record)} == {0, 7}
