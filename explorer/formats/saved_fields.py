"""A JSON value that knows its place in a saved exploration, and refuses to be the wrong kind."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from explorer.formats.limits import MAX_DIGITS, refusal
from explorer.formats.numbers import parse_amount
from explorer.values.costs import Cost
from explorer.values.errors import InputError

_Kind = TypeVar("_Kind")


@dataclass(frozen=True)
class Field:
    value: Any
    file: str
    place: str = ""

    def error(self, cause: str) -> InputError:
        return refusal(self.file, None, f"{self.place or 'the file'} {cause}")

    def __getitem__(self, key: str) -> Field:
        """A missing member reads as null."""
        value = self._of_kind(dict, "an object").get(key)
        return Field(value, self.file, f"{self.place}.{key}".lstrip("."))

    @property
    def present(self) -> bool:
        return self.value is not None

    def entries(self) -> list[Field]:
        values = self._of_kind(list, "a list")
        return [Field(value, self.file, f"{self.place}[{i}]") for i, value in enumerate(values)]

    def entries_if_any(self) -> list[Field]:
        return self.entries() if self.present else []

    def text(self) -> str:
        return self._of_kind(str, "text")

    def flag(self) -> bool:
        return self._of_kind(bool, "true or false")

    def choice(self, choices: Sequence[_Kind]) -> _Kind:
        if self.value not in choices:
            raise self.error(f"must be one of {', '.join(map(str, choices))}")
        return choices[choices.index(self.value)]

    def integer(self, least: int, most: int) -> int:
        if not least <= self._of_kind(int, "a whole number") <= most:
            raise self.error(f"must be from {least} to {most}")
        return int(self.value)

    def amount(self, max_digits: int = MAX_DIGITS) -> Cost:
        """Amounts are written as text, since other readers of JSON round numbers."""
        text = self.text()
        try:
            return parse_amount(text, max_digits)
        except ValueError as error:
            raise self.error(f"is wrong: {error}") from None

    def _of_kind(self, kind: type[_Kind], words: str) -> _Kind:
        if type(self.value) is not kind:
            raise self.error(f"must be {words}" if self.present else "is missing")
        return self.value
