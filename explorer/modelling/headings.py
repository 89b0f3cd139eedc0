"""The values of a family's axes as text, each as the pattern writes it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from string import Formatter
from typing import Any

from explorer.text.plain import printable


def headings(pattern: str, axes: Sequence[Sequence[Any]]) -> list[list[str]]:
    """So with `{0.name} on {1:%a}`, a nurse is headed by the name and a date by its weekday."""
    fields: list[list[str]] = [[] for _ in axes]
    unnumbered = count()
    for _, field, spec, conversion in Formatter().parse(pattern):
        if field is not None:
            number, path = re.split(r"(?=\D|$)", field, maxsplit=1)
            written = f"{{0{path}{f'!{conversion}' if conversion else ''}:{spec}}}"
            fields[int(number) if number else next(unnumbered)].append(written)
    return [
        _texts(", ".join(dict.fromkeys(own)), axis) for own, axis in zip(fields, axes, strict=True)
    ]


def _texts(pattern: str, axis: Sequence[Any]) -> list[str]:
    """They differ from each other, and none is empty, since that would read as an empty cell."""
    for each in (pattern or "{0}", "{0}", "{0!r}"):
        with suppress(IndexError, ValueError):  # a field may take its format from another axis
            texts = [printable(each.format(value).strip()) or '""' for value in axis]
            if len(set(texts)) == len(texts):
                return texts
    return [f"{printable(str(value))} ({number})" for number, value in enumerate(axis, 1)]
