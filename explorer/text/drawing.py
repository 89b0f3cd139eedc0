"""A solution in the problem's own terms, drawn by a function of the user's."""

import base64
import io
import json
from collections.abc import Callable
from typing import Any

from explorer.values.errors import UsageError
from explorer.values.solution import Solution

Draw = Callable[[Solution], object]
PLOTLY = "application/vnd.plotly.v1+json"


def require_draw(draw: object) -> None:
    if draw is not None and not callable(draw):
        raise UsageError(f"draw must be a function that takes a solution, not {draw!r:.60}")


def drawn(draw: Draw, solution: Solution) -> dict[str, Any]:
    """The picture by media type, as a notebook takes it."""
    try:
        return _as_output(draw(solution))
    except Exception as error:  # the user's own code: a view or a report must outlive its mistakes
        return {"text/plain": f"The draw function failed: {type(error).__name__}: {error}"}


def _as_output(picture: Any) -> dict[str, object]:
    if picture is None:
        return {"text/plain": "The draw function must return what to show, and returned None."}
    if isinstance(picture, str):
        return {"text/plain": picture}
    if hasattr(picture, "to_plotly_json"):
        return {PLOTLY: json.loads(picture.to_json())}
    if hasattr(picture, "savefig"):  # Matplotlib
        image = io.BytesIO()
        picture.savefig(image, format="png", bbox_inches="tight")
        formats = {"image/png": image.getvalue()}
    else:
        from IPython.core.formatters import DisplayFormatter  # slow to import

        formats = DisplayFormatter().format(picture)[0]
    return {
        kind: base64.b64encode(content).decode() if isinstance(content, bytes) else content
        for kind, content in formats.items()
    }
