"""A figure that follows sliders. It needs a kernel, so its first picture stands in wherever there is none."""

import html
from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets

from course_lib.plots.picture import Picture


def slider(
    label: str, low: float, high: float, *, start: float, step: float = 1, stops: Iterable[float] | None = None
) -> ipywidgets.Widget:
    """A labelled slider. It gives whole numbers if `step` is an `int`, and reports only when it is let go.

    The site and the slides have no kernel, so there it moves only between `stops`, whose pictures are drawn ahead.
    They include `start`, and by default are that and the two ends.
    """
    kind = ipywidgets.IntSlider if isinstance(step, int) else ipywidgets.FloatSlider
    places = len(f"{step:f}".rstrip("0").partition(".")[2])
    control = kind(
        value=start,
        min=low,
        max=high,
        step=step,
        description=label,
        continuous_update=False,
        readout_format=f",.{places}f",
        style={"description_width": "initial"},
        layout={"width": "95%", "max_width": "860px"},
    )
    # Rounded, so that the 0.30000000000000004 of a NumPy range is 0.3.
    values = {round(float(stop), 12) for stop in ((low, control.value, high) if stops is None else stops)}
    if stops is not None and not (round(start, 12) in values and low <= min(values) and max(values) <= high):
        raise ValueError(f"The stops of {label!r} must lie from {low} to {high}, and include its start, {start}.")
    control.stops = [int(stop) if isinstance(step, int) and stop.is_integer() else stop for stop in sorted(values)]
    return control


class Explorer:
    """Shows `draw(**values)`, and draws it again whenever one of the sliders, given by argument name, moves."""

    def __init__(self, draw: Callable[..., Picture], **sliders: ipywidgets.Widget) -> None:
        self.draw, self.sliders = draw, sliders
        self.first = self._picture()
        self.view = ipywidgets.HTML(self.first._repr_html_())
        self._box = ipywidgets.VBox([self.view, *sliders.values()])
        for control in sliders.values():
            control.observe(self._redraw, names="value")

    def _picture(self) -> Picture:
        return self.draw(**{name: control.value for name, control in self.sliders.items()})

    def _redraw(self, _: Any) -> None:
        try:
            self.view.value = self._picture()._repr_html_()
        except Exception as error:  # Jupyter would hide it in a log, and leave a picture of other data standing
            self.view.value = f"<p>No picture for these values. {html.escape(str(error))}</p>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        still, metadata = self.first._repr_mimebundle_()
        # Written out, because ipywidgets 7, which Colab has, gives a widget no `_repr_mimebundle_`.
        widget = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return {"application/vnd.jupyter.widget-view+json": widget, **still}, metadata
