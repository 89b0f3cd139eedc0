"""A list of clauses as two flat arrays, so that a million of them cost a few megabytes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.values.frozen import frozen

Bools = NDArray[np.bool_]
Integers = NDArray[Any]  # of any width, or Python integers where 64 bits are too few

_CHUNK = 1 << 15  # clauses handled at once, which bounds the temporary memory


@frozen(eq=False)
class Clauses:
    """Clause `i`, counted from 0, is `literals[offsets[i]:offsets[i + 1]]`."""

    literals: NDArray[np.int32]
    offsets: NDArray[np.int64]

    @staticmethod
    def from_lengths(literals: Integers, lengths: Integers) -> Clauses:
        offsets = np.zeros(len(lengths) + 1, np.int64)
        np.cumsum(lengths, out=offsets[1:])
        return Clauses(literals.astype(np.int32, copy=False), offsets)

    @staticmethod
    def from_lists(clauses: Iterable[Sequence[int]]) -> Clauses:
        listed = list(clauses)
        return Clauses.from_lengths(
            np.fromiter(chain.from_iterable(listed), np.int32),
            np.fromiter(map(len, listed), np.int64, len(listed)),
        )

    @staticmethod
    def from_rows(rows: Integers) -> Clauses:
        """One clause for each row of a matrix."""
        return Clauses.from_lengths(rows.ravel(), np.full(len(rows), rows.shape[1]))

    @staticmethod
    def join(*parts: Clauses) -> Clauses:
        return Clauses.from_lengths(
            np.concatenate([part.literals for part in parts]),
            np.concatenate([part.lengths for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: int) -> list[int]:
        index = range(len(self))[index]
        clause: list[int] = self.literals[self.offsets[index] : self.offsets[index + 1]].tolist()
        return clause

    def __iter__(self) -> Iterator[list[int]]:
        for chunk in self.chunks():
            literals = chunk.literals.tolist()
            yield from [literals[start:end] for start, end in pairwise(chunk.offsets.tolist())]

    @property
    def lengths(self) -> NDArray[np.int64]:
        return np.diff(self.offsets)

    @property
    def owners(self) -> NDArray[np.int32]:
        """For each entry of `literals`, the index of its clause."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.lengths)

    @property
    def highest_variable(self) -> int:
        return max(int(self.literals.max(initial=0)), -int(self.literals.min(initial=0)))

    def chunks(self) -> Iterator[Clauses]:
        for first in range(0, len(self), _CHUNK):
            offsets = self.offsets[first : first + _CHUNK + 1]
            yield Clauses(self.literals[offsets[0] : offsets[-1]], offsets - offsets[0])

    def take(self, which: Integers | Bools) -> Clauses:
        """The clauses at the given indices, or under the given mask."""
        starts = self.offsets[:-1][which]
        lengths = self.offsets[1:][which] - starts
        positions = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
        positions += np.arange(len(positions))
        return Clauses.from_lengths(self.literals[positions], lengths)

    def extended(self, literals: Integers) -> Clauses:
        """Each clause with one more literal."""
        joined = np.insert(self.literals, self.offsets[1:], literals)
        return Clauses(joined, self.offsets + np.arange(len(self.offsets)))

    def satisfied(self, values: Bools) -> Bools:
        """Which clauses hold when variable `v` has the value `values[v - 1]`."""
        return (self.satisfied_bitwise(values.view(np.uint8)) & 1).astype(np.bool_)

    def satisfied_by_each(self, assignments: Bools) -> Bools:
        """A row of `satisfied` for each row of values."""
        satisfied = self.satisfied_bitwise(np.ascontiguousarray(np.packbits(assignments, axis=0).T))
        return np.unpackbits(satisfied.T, axis=0, count=len(assignments)).view(np.bool_)

    def satisfied_bitwise(self, values: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """`satisfied` for eight assignments at once, each in one bit of every byte.

        With a row of bytes for each variable, it gives a row for each clause.
        """
        # A negative literal indexes the table from its end.
        columns = values.shape[1:]
        truth = np.concatenate([np.zeros((1, *columns), np.uint8), values, ~values[::-1]])
        results = [np.zeros((0, *columns), np.uint8)]
        results += [chunk._any_of(truth.take(chunk.literals, axis=0)) for chunk in self.chunks()]
        return np.concatenate(results)

    def _any_of(self, true: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """`reduceat` is slow for each clause, so those of two literals do without it."""
        if not len(true):
            return np.zeros((len(self), *true.shape[1:]), np.uint8)
        firsts, lasts = self.offsets[:-1], self.offsets[1:] - 1
        result = true.take(firsts, axis=0, mode="clip") | true.take(lasts, axis=0, mode="clip")
        spans = lasts - firsts
        result[spans < 0] = 0
        if len(longer := np.flatnonzero(spans > 1)):
            ends = np.empty(2 * len(longer), np.int64)
            ends[0::2], ends[1::2] = firsts[longer], lasts[longer]
            result[longer] |= np.bitwise_or.reduceat(true, ends)[0::2]
        return result
