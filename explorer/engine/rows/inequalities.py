"""Linear inequalities over literals, in flat arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.values.clauses import Bools, Clauses, Integers

Floats = NDArray[np.float64]


class Matrix(NamedTuple):
    """Over variables, from 0: in each row, the factors of the true ones sum to its side or more."""

    rows: Integers  # for each entry, rising
    columns: Integers
    factors: Integers
    sides: Integers

    @property
    def starts(self) -> Integers:
        return np.searchsorted(self.rows, np.arange(len(self.sides))).astype(np.int32)

    def sums(self, entries: Integers) -> Integers:
        """By row, in floating point."""
        return np.bincount(self.rows, entries, len(self.sides))


class Inequalities(NamedTuple):
    """In each, the weights of the true literals sum to its side or more. They are positive."""

    terms: Clauses
    weights: Integers
    sides: Integers

    @staticmethod
    def counting(terms: Clauses, at_least: Integers | int = 1) -> Inequalities:
        ones = np.ones(len(terms.literals), np.int64)
        return Inequalities(terms, ones, at_least + np.zeros(len(terms), np.int64))

    @staticmethod
    def from_lists(rows: Sequence[tuple[Sequence[tuple[int, int]], int]]) -> Inequalities:
        """Each has its literals with their weights, and its side."""
        return Inequalities(
            Clauses.from_lists([literal for literal, _ in terms] for terms, _ in rows),
            np.array([weight for terms, _ in rows for _, weight in terms], np.int64),
            np.array([side for _, side in rows], np.int64),
        )

    @staticmethod
    def join(*parts: Inequalities) -> Inequalities:
        terms, weights, sides = zip(*parts, strict=True)
        return Inequalities(Clauses.join(*terms), np.concatenate(weights), np.concatenate(sides))

    def take(self, which: Bools) -> Inequalities:
        weights = self.weights[np.repeat(which, self.terms.lengths)]
        return Inequalities(self.terms.take(which), weights, self.sides[which])

    def surplus(self, values: NDArray[np.float64]) -> NDArray[Any]:
        """By row, for fractions by variable from 0."""
        literals = self.terms.literals
        truth = np.abs((literals < 0) - values[np.abs(literals) - 1])
        return np.bincount(self.terms.owners, self.weights * truth, len(self.sides)) - self.sides

    def are_pairs(self) -> Bools:
        """Which are clauses of two literals."""
        found: Bools = self.terms.lengths == 2
        entries = self.terms.offsets[:-1][found, None] + np.arange(2)
        found[found] = (self.weights[entries] == self.sides[found, None]).all(axis=1)
        return found

    def matrix(self) -> Matrix:
        literals, owners, sides = self.terms.literals, self.terms.owners, self.sides.copy()
        np.subtract.at(sides, owners[literals < 0], self.weights[literals < 0])
        keys = owners.astype(np.int64) << 32 | np.abs(literals) - 1
        cells, places = np.unique(keys, return_inverse=True)
        factors = np.zeros(len(cells), np.int64)
        np.add.at(factors, places, np.sign(literals) * self.weights)
        return Matrix(cells >> 32, (cells & 0x7FFFFFFF).astype(np.int32), factors, sides)
