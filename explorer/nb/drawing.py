"""A solution in the problem's own terms, drawn by a function of the user's."""

import base64
import io
import json
from collections.abc import Callable
from typing import Any

import ipywidgets
from IPython.core.formatters import DisplayFormatter

from explorer.values.solution import Solution

Draw = Callable[[Solution], object]


class Drawing:
    """Sets the outputs as a value, because an `Output` loses what a thread displays in it."""

    def __init__(self, draw: Draw | None) -> None:
        self.widget = ipywidgets.Output()
        self._draw = draw
        self._shown: Solution | None = None

    def show(self, solution: Solution | None) -> None:
        if self._draw is None or solution is self._shown:
            return
        self._shown = solution
        if solution is None:
            self.widget.outputs = ()
            return
        try:
            data = _as_output(self._draw(solution))
        except Exception as error:  # the user's own code: the view must outlive its mistakes
            data = {"text/plain": f"The draw function failed: {type(error).__name__}: {error}"}
        self.widget.outputs = ({"output_type": "display_data", "data": data, "metadata": {}},)


def _as_output(picture: Any) -> dict[str, object]:
    if picture is None:
        return {"text/plain": "The draw function must return what to show, and returned None."}
    if isinstance(picture, str):
        return {"text/plain": picture}
    if hasattr(picture, "to_plotly_json"):
        return {"application/vnd.plotly.v1+json": json.loads(picture.to_json())}
    if hasattr(picture, "savefig"):  # Matplotlib
        image = io.BytesIO()
        picture.savefig(image, format="png", bbox_inches="tight")
        formats = {"image/png": image.getvalue()}
    else:
        formats = DisplayFormatter().format(picture)[0]
    return {
        kind: base64.b64encode(content).decode() if isinstance(content, bytes) else content
        for kind, content in formats.items()
    }
