"""Constraints that are just clauses, as most constraints of most large OPB files are.

Whether one is a clause depends only on its numbers and its relation, and a file has few such
shapes. So only the first of each shape is parsed, and the others need only their literals.
"""

from collections.abc import Mapping
from operator import mul

from explorer.building import Clause
from explorer.formats.opb_grammar import Constraint

_SHAPES_KEPT = 10_000


def as_clause(constraint: Constraint) -> Clause | None:
    signs = _signs(constraint)
    return signs and list(map(mul, signs, [product[0] for _, product in constraint.terms]))


def _signs(constraint: Constraint) -> list[int] | None:
    """Those that make its literals a clause, if it is one."""
    terms, relation, bound, _ = constraint
    if relation not in (">=", "<=") or any(len(product) != 1 for _, product in terms):
        return None
    side = 1 if relation == ">=" else -1
    factors = [side * factor for factor, _ in terms]
    needed = side * bound - sum(factor for factor in factors if factor < 0)
    if factors and needed > 0 and not any(-needed < factor < needed for factor in factors):
        return [1 if factor > 0 else -1 for factor in factors]
    return None


class Shapes:
    """`literals` raises a `KeyError` for a word that is none, or else a `ValueError`."""

    def __init__(self, literals: Mapping[str, int]) -> None:
        self._literal_of = literals.__getitem__
        self._signs: dict[tuple[str, ...], list[int]] = {}

    def learn(self, words: list[str], constraint: Constraint) -> None:
        is_bare = len(words) == 2 * len(constraint.terms) + 2
        if is_bare and len(self._signs) < _SHAPES_KEPT and (signs := _signs(constraint)):
            self._signs[*words[::2], words[-1]] = signs

    def clause_of(self, words: list[str]) -> Clause | None:
        """None if they must be parsed."""
        try:
            signs = self._signs[*words[::2], words[-1]]
            return list(map(mul, signs, map(self._literal_of, words[1:-2:2])))
        except (KeyError, ValueError):
            return None
