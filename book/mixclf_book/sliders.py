"""Putting an experiment's settings on sliders, in Jupyter."""

from collections.abc import Callable
from typing import Any

import ipywidgets
from IPython.display import display

from ._page import somebody_is_watching

_NOTE = "To get the sliders, run this cell in Jupyter."

# A saved view of a widget outlives its kernel, and JupyterLab then puts an
# error in its place. These rules show the note instead.
_LIVE = """<style>
.jp-OutputArea:has(.mixclf-sliders) .jp-OutputArea-output.jupyter-widgets,
.jp-OutputArea:has(.widget-slider) .mixclf-sliders { display: none; }
</style>"""


def show_sliders(experiment: Callable[..., None], **sliders: Any) -> None:
    """Show the sliders, and call the experiment each time one is let go."""
    note = f'<p class="mixclf-sliders"><em>{_NOTE}</em></p>'
    if not somebody_is_watching():
        display({"text/html": note, "text/plain": _NOTE}, raw=True)
        return
    for name, slider in sliders.items():
        slider.description = slider.description or name
        slider.continuous_update = False
    plot = ipywidgets.interactive_output(experiment, sliders)
    view = ipywidgets.VBox([*sliders.values(), plot])
    display({"text/html": _LIVE + note, "text/plain": _NOTE}, raw=True)
    # An untrusted notebook shows a widget's plain text, so it has none.
    reference = {"model_id": view.model_id, "version_major": 2}
    forms = {"application/vnd.jupyter.widget-view+json": reference}
    display(forms | {"text/plain": ""}, raw=True)
