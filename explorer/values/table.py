"""A table: the values that one solution gives to a family of variables."""

from __future__ import annotations

import zlib
from functools import cached_property
from typing import Any

import numpy as np

from explorer.values.clauses import Bools, Integers
from explorer.values.layout import Layout
from explorer.values.shown import Shown

NO_COLOUR = -1
EMPTY = "empty"  # a cell without content, in a sentence


class Table(Shown):
    """`table[row, column]` lists the values of the other axes at which a variable is true.

    Without another axis it is a tick, and for an integer its value. An empty cell is "".
    """

    earlier: Integers | None = None  # a release's pickle has none

    def __init__(self, layout: Layout, values: Bools, earlier: Integers | None = None) -> None:
        """The value of variable `v` is at index `v - 1`. `earlier` is as in `Meaning`."""
        self.layout, self.earlier = layout, earlier
        self.truths: Bools = np.concatenate([[False], values])[layout.variables]

    @property
    def rows(self) -> list[str]:
        return list(self.layout.rows)

    @property
    def columns(self) -> list[str]:
        return list(self.layout.columns)

    @property
    def shown_rows(self) -> list[int]:
        """The positions of all rows or, in a list, of those that are chosen."""
        is_shown = self.truths.any(axis=(1, 2)) | (not self.layout.is_list)
        return list(np.flatnonzero(is_shown).tolist())

    @cached_property
    def cells(self) -> list[list[str]]:
        """The texts, by row and column."""
        contents, kinds = self._contents
        return list(np.array([text for text, _ in contents], object)[kinds].tolist())

    @cached_property
    def colours(self) -> Integers:
        """By row and column, a number that equal contents share in every solution.

        Take it modulo the number of colours. An empty cell has `NO_COLOUR`.
        """
        contents, kinds = self._contents
        return np.array([colour for _, colour in contents], np.int64)[kinds]

    @cached_property
    def moved(self) -> Bools:
        """By row and column, whether a cell is not as in the earlier solution, if there is one."""
        return np.asarray((self._earlier_signs == np.where(self.truths, -1, 1)).any(axis=2))

    def earlier_text(self, row: int, column: int) -> str:
        """What a cell that has moved held. An earlier solution may tell only a part of that."""
        signs, exists = self._earlier_signs[row, column], self.layout.variables[row, column] > 0
        if not signs[exists].all():
            if self.layout.family.kind == "bits":
                return "?"
            if not (signs > 0).any():
                return f"not {self._content(self.truths[row, column] & (signs < 0), exists)[0]}"
        return self._content(signs > 0, exists)[0]

    def __getitem__(self, key: tuple[object, object]) -> str:
        if not isinstance(key, tuple) or len(key) != 2:
            example = f"table[{self.layout.rows[0]!r}, {self.layout.columns[0]!r}]"
            raise TypeError(f"a cell is given by its row and its column, as {example}")
        row, column = self.position(*key)
        return self.cells[row][column]

    def position(self, row: object, column: object) -> tuple[int, int]:
        """Of the cell under these headings."""
        for word, given, known in zip(("row", "column"), (row, column), self._places, strict=True):
            if str(given) not in known:
                raise KeyError(
                    f"there is no {word} {given!r:.60}: the {word}s start with {[*known][:3]}"
                )
        return self._places[0][str(row)], self._places[1][str(column)]

    def to_pandas(self) -> Any:
        """A `DataFrame` of the texts, with the same rows and columns."""
        try:
            import pandas  # type: ignore[import-untyped, unused-ignore]
        except ImportError:
            raise ImportError("to_pandas needs pandas: run pip install pandas") from None
        return pandas.DataFrame(self.cells, index=self.rows, columns=self.columns)

    def __repr__(self) -> str:
        return Shown.text_of(self)

    @cached_property
    def _earlier_signs(self) -> Integers:
        """As `truths`: 1 where a variable was true, -1 where false, and 0 where that is unknown."""
        if self.earlier is None:
            return np.zeros(self.truths.shape, np.int8)
        variables = self.layout.variables
        signs = np.zeros(max(variables.max(), np.abs(self.earlier).max(initial=0)) + 1, np.int8)
        signs[np.abs(self.earlier)] = np.sign(self.earlier)
        return signs[variables]

    @cached_property
    def _places(self) -> list[dict[str, int]]:
        return [{text: at for at, text in enumerate(each)} for each in (self.rows, self.columns)]

    @cached_property
    def _contents(self) -> tuple[list[tuple[str, int]], Integers]:
        """Few cells differ, so each content is put into words once. Also which each cell has."""
        bits = np.concatenate([self.truths, self.layout.variables > 0], axis=2)
        shape, bits = bits.shape[:2], bits.reshape(-1, bits.shape[2])
        packed = np.ascontiguousarray(np.packbits(bits, axis=1))
        keys = packed.view(f"V{packed.shape[1]}").ravel()
        _, firsts, kinds = np.unique(keys, return_index=True, return_inverse=True)
        return [self._content(*each.reshape(2, -1)) for each in bits[firsts]], kinds.reshape(shape)

    def _content(self, truths: Bools, exists: Bools) -> tuple[str, int]:
        family, choices = self.layout.family, self.layout.choices
        true = np.flatnonzero(truths).tolist()
        if family.kind == "bits":
            width = len(family.axes[-1])
            numbers = [
                family.number(bits) if present.any() else None
                for bits, present in zip(
                    truths.reshape(-1, width), exists.reshape(-1, width), strict=True
                )
            ]
            if not exists.any():
                return "", NO_COLOUR
            text = ", ".join("?" if each is None else str(each) for each in numbers)
            return text, sum(filter(None, numbers)) % (1 << 32)
        text = ", ".join(choices[each] for each in true)
        if len(true) > 1:
            return text, len(choices) + zlib.crc32(repr(true).encode())
        return text, true[0] if true else NO_COLOUR
