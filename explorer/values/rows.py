"""The sums of an instance as rows: a second view of some of its hard clauses.

The clauses stay the definition of the instance. Rows are for strategies that do better on them.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import unit_array
from explorer.values.frozen import frozen


@frozen(eq=False)
class Rows:
    """Row `i` adds up the weights of the true literals of `terms[i]`.

    Each literal of `marks[i]` is true just if that sum reaches its level. A rule or a wish about a
    sum is an ordinary clause on such a mark. The hard clauses of `encoding` imply all this, and say
    nothing more about any variable that is in a row or in another clause.
    """

    terms: Clauses
    weights: Integers  # positive, for each of `terms.literals`
    marks: Clauses
    levels: Integers  # for each of `marks.literals`, rising within a row
    encoding: range  # indices, from 0
    digest: str = ""  # of the rows and those clauses, as they were made

    @staticmethod
    def encoded_in(
        hard: Clauses,
        encoding: range,
        terms: Clauses,
        weights: Sequence[int],
        marks: Clauses,
        levels: Sequence[int],
    ) -> Rows:
        rows = Rows(terms, unit_array(weights), marks, unit_array(levels), encoding)
        return replace(rows, digest=rows._digest_with(hard))

    def __len__(self) -> int:
        return len(self.terms)

    def __iter__(self) -> Iterator[tuple[list[int], list[int], list[int], list[int]]]:
        """For each row its literals, their weights, its marks and their levels."""
        weights, levels = _pieces(self.weights, self.terms), _pieces(self.levels, self.marks)
        return zip(self.terms, weights, self.marks, levels, strict=True)

    def belong_to(self, hard: Clauses) -> bool:
        """Whether their encoding is still there, unchanged. Other clauses may come and go."""
        return self.encoding.stop <= len(hard) and self._digest_with(hard) == self.digest

    def moved(self, places: int) -> Rows:
        """For an instance with so many more hard clauses before the encoding."""
        return replace(
            self, encoding=range(self.encoding.start + places, self.encoding.stop + places)
        )

    def renumbered(self, to_new: Callable[[Integers], Integers]) -> Rows:
        terms, marks = (
            Clauses(to_new(each.literals), each.offsets) for each in (self.terms, self.marks)
        )
        return replace(self, terms=terms, marks=marks)

    def _digest_with(self, hard: Clauses) -> str:
        offsets = hard.offsets[self.encoding.start : self.encoding.stop + 1]
        own = Clauses(hard.literals[offsets[0] : offsets[-1]], offsets - offsets[0])
        digest = hashlib.sha256(repr([self.weights.tolist(), self.levels.tolist()]).encode())
        for clauses in (own, self.terms, self.marks):
            digest.update(clauses.offsets.astype("<i8").data)
            digest.update(clauses.literals.astype("<i4").data)
        return digest.hexdigest()[:32]


def _pieces(numbers: Integers, owners: Clauses) -> Iterator[list[int]]:
    listed = numbers.tolist()
    return (listed[start:end] for start, end in pairwise(owners.offsets.tolist()))
