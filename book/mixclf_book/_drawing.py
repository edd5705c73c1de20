"""What the figures and players of several chapters share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from mixclf import display
from mixclf.display._figures import INK as INK

PALE = "#CEC8E2"
"""A tint of `INK`, for the cells of a table that do not matter just now."""


def legend_beside(ax: Axes, *labels: Sequence[str], **options: Any) -> None:
    """Put the legend to the right of the axes, level with their top."""
    ax.legend(*labels, loc="upper left", bbox_to_anchor=(1, 1), **options)


def legend_above(ax: Axes, ncols: int) -> None:
    """Put the legend in one row above the axes."""
    ax.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=ncols, frameon=False
    )


def tick_only(ax: Axes, values: ArrayLike) -> None:
    """Label a logarithmic x axis at these values, and nowhere else."""
    values = np.asarray(values)
    ax.set_xticks(values, [f"{value:g}" for value in values])
    ax.minorticks_off()


def plus_or_minus(is_plus: ArrayLike) -> Any:
    """Write a table of True and False as one of + and −."""
    return np.where(is_plus, "+", "−")


def show_costs(costs: Mapping[str, int], xlabel: str, caption: str) -> None:
    """Show three numbers of queries as bars on a logarithmic axis."""
    fig, ax = display.figure(size=(6.6, 1.9))
    bars = ax.barh(
        list(costs), list(costs.values()), color=display.GREY, log=True
    )
    ax.bar_label(bars, [f"{cost:,}" for cost in costs.values()], padding=4)
    ax.set(xlabel=xlabel, xlim=(1, 1e10))
    ax.invert_yaxis()
    listed = "; ".join(f"{name}: {cost:,}" for name, cost in costs.items())
    alt = f"Three bars on a logarithmic axis. {listed}"
    display.show(fig, caption, alt=alt)


def show_vectors(
    vectors: ArrayLike, caption: str, *, alt: str, **options: Any
) -> None:
    """Show two vectors as a strip. The options go to `draw_vectors`."""
    fig, ax = display.figure(size=(6.6, 1.6))
    display.draw_vectors(ax, vectors, **options)
    display.show(fig, caption, alt=alt)
