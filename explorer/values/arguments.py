"""Checks of what a caller passes, with errors that name the argument."""

from collections.abc import Sequence

from explorer.values.errors import UsageError


def require_choice(what: str, value: object, choices: Sequence[object]) -> None:
    if value not in choices:
        raise UsageError(f"{what} must be one of {', '.join(map(str, choices))}, not {value!r}")


def require_count(what: str, value: object, least: int = 1) -> None:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise UsageError(f"{what} must be a whole number of at least {least}, not {value!r}")
