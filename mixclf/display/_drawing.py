"""The few kinds of picture that recur through the book."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from ..families import SetFamily
from ._figures import ACCENT, COLORS, GREY, INK

# Text inside the grid cannot affect the layout, and measuring it is most of the work.
_CELL: dict[str, Any] = {"ha": "center", "va": "center", "size": 9.5, "in_layout": False}
_SIGN: dict[str, Any] = {"size": 12, "weight": "bold"}


def draw_matrix(
    ax: Axes,
    matrix: Any,
    *,
    text: Any = None,
    colors: Any = INK,
    rows: Iterable[int] = (),
    columns: Iterable[int] = (),
    xticks: Sequence[Any] | None = None,
    yticks: Sequence[Any] | None = None,
    **labels: Any,
) -> None:
    """Draw a grid whose non-zero cells are filled.

    ``text`` is written in the cells: True for the values, or an array of strings. NaN cells
    stay blank. ``colors`` is one colour, or an array of them that broadcasts to the grid.
    ``rows`` and ``columns`` are outlined, and ``labels`` go to ``ax.set``.
    """
    if isinstance(matrix, SetFamily):
        matrix = matrix.matrix.toarray()
    values = np.atleast_2d(np.asarray(matrix, dtype=float))
    height, width = values.shape
    filled = np.nan_to_num(values) != 0
    inks = np.array([to_rgb(c) for c in np.broadcast_to(colors, values.shape).flat])
    cells = np.where(filled[..., None], inks.reshape(height, width, 3), 0.95)
    ax.pcolormesh(
        np.arange(width + 1) - 0.5,
        np.arange(height + 1) - 0.5,
        cells,
        edgecolors="white",
        linewidth=0.6 if max(height, width) <= 60 else 0,
    )
    for (i, j), value in np.ndenumerate(values) if text is not None else ():
        word = f"{value:.2g}" if text is True else str(np.atleast_2d(text)[i, j])
        if word and not np.isnan(value):
            ink = "white" if cells[i, j] @ (0.3, 0.6, 0.1) < 0.6 else "black"
            look = _CELL | (_SIGN if word in ("+", "-", "−", "?") and width <= 20 else {})
            ax.text(j, i, word.replace("-", "−"), c=ink, **look)
    boxes = [((-0.46, i - 0.44), width - 0.08, 0.88) for i in rows]
    boxes += [((j - 0.44, -0.46), 0.88, height - 0.08) for j in columns]
    for corner, across, down in boxes:
        ax.add_patch(Rectangle(corner, across, down, fill=False, ec=ACCENT, lw=2.2))
    for axis, ticks, count in ((ax.xaxis, xticks, width), (ax.yaxis, yticks, height)):
        if ticks is not None:
            axis.set_ticks(range(len(ticks)), [str(tick) for tick in ticks])
        elif count <= 20:
            axis.set_ticks(range(count))
    ax.set(xlim=(-0.5, width - 0.5), ylim=(height - 0.5, -0.5), **labels)
    ax.tick_params(length=0, labelsize=9.5)
    ax.spines[:].set_visible(False)


def draw_vectors(ax: Axes, vectors: ArrayLike, **options: Any) -> None:
    """Draw one row per vector, each in its own colour; ``options`` go to `draw_matrix`."""
    values = np.atleast_2d(vectors)
    names = [rf"$\beta^{t}$" for t in range(len(values))]
    colors = np.resize(COLORS, len(values))[:, None]
    defaults: dict[str, Any] = {"text": True, "yticks": names, "xlabel": "coordinate"}
    draw_matrix(ax, values, colors=colors, **(defaults | options))


def draw_lines(ax: Axes, vectors: ArrayLike, *, dashed: bool = False) -> None:
    """Draw classifiers in the plane: each one's line, and an arrow to its + side."""
    for t, vector in enumerate(np.atleast_2d(vectors)):
        x, y = vector / np.linalg.norm(vector)
        color = COLORS[t % len(COLORS)]
        ax.axline((0, 0), (-y, x), color=color, ls="--" if dashed else "-")
        if not dashed:
            arrow = {"arrowstyle": "-|>", "color": color, "lw": 1.5, "shrinkA": 0}
            ax.annotate("", (0.4 * x, 0.4 * y), (0, 0), arrowprops=arrow)
    _plane(ax)


def draw_replies(ax: Axes, points: ArrayLike, replies: ArrayLike) -> None:
    """Mark each point of the plane with its reply: a plus or a hollow circle."""
    points, plus = np.reshape(points, (-1, 2)), np.asarray(replies) > 0
    ax.scatter(points[plus, 0], points[plus, 1], 26, "black", marker="+", lw=1, label="+1")
    ax.scatter(points[~plus, 0], points[~plus, 1], 18, "white", ec=GREY, lw=1, label="−1")
    _plane(ax)


def _plane(ax: Axes) -> None:
    ax.set(xlim=(-1.05, 1.05), ylim=(-1.05, 1.05), aspect="equal")
    ax.set(xlabel="coordinate 0", ylabel="coordinate 1")
    ax.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
