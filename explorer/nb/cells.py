"""Ties a view to the cell that made it, so that running the cell again ends its workers."""

from collections.abc import Callable
from typing import Any

from IPython.core.getipython import get_ipython

_cleanups: dict[str, list[Callable[[], None]]] = {}  # by cell


def on_next_run(cleanup: Callable[[], None]) -> None:
    """Call this before the present cell runs again, or once it has been deleted."""
    if (cell := _cell()) is None:
        return
    events = _shell().events
    if _before_cell not in events.callbacks["pre_run_cell"]:
        events.register("pre_run_cell", _before_cell)
    _cleanups.setdefault(cell, []).append(cleanup)


def present_run() -> str | None:
    """What tells this run of a cell from any other. None outside a kernel."""
    run: str | None = _request().get("header", {}).get("msg_id")
    return run


def is_unattended() -> bool:
    """Whether a program runs the notebook, as nbconvert and papermill do: it takes no input."""
    return _request().get("content", {}).get("allow_stdin") is False


def _before_cell(_: object) -> None:
    for cell in [_cell(), *_request().get("metadata", {}).get("deletedCells", ())]:
        for cleanup in _cleanups.pop(cell or "", ()):
            cleanup()


def _cell() -> str | None:
    """Its id where the front end sends one, or else its code."""
    request = _request()
    metadata = request.get("metadata", {})
    cell: str | None = (
        metadata.get("cellId")
        or metadata.get("colab", {}).get("cell_id")
        or request.get("content", {}).get("code")
    )
    return cell


def _request() -> dict[str, Any]:
    return getattr(_shell(), "parent_header", None) or {}


def _shell() -> Any:
    return get_ipython()
