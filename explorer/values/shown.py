"""Jupyter asks a value itself for its picture, and values know nothing of how they look."""

from collections.abc import Callable
from typing import ClassVar


class Shown:
    html_of: ClassVar[Callable[[object], str]]  # the package's `__init__` supplies it
    text_of: ClassVar[Callable[[object], str]]  # likewise, for the values that `print` spells out

    def _repr_html_(self) -> str:
        return Shown.html_of(self)

    def __getstate__(self) -> dict[str, object]:
        """A copy, as one thread may pickle the value while another fills a cache on it."""
        return self.__dict__.copy()
