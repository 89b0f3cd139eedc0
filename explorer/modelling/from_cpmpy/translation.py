"""What is left of CPMpy's expressions once their globals are decomposed, as literals and sums.

That is logic and arithmetic, nested to any depth, which the builder takes as it is. CPMpy's further
steps are for solvers that cannot: they name inner sums by new integers, and turn `!=` into a free
choice between `<` and `>`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any, NamedTuple

from cpmpy.expressions.core import BoolVal, Comparison, Expression
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from explorer.building import Builder, Clause, TooLargeError
from explorer.engine.encodings.choice import room_for_clauses
from explorer.modelling.from_cpmpy.integers import Integer, Integers
from explorer.modelling.numbers import ModelError

_CLAUSES_PER_PAIR = 50  # of a product: its gate, and its share of a counter
_LIMITS = {"==": (0, 0), "<=": (None, 0), "<": (None, -1), ">=": (0, None), ">": (1, None)}


class Total(NamedTuple):
    factors: dict[Integer, int]  # none is 0
    constant: int = 0

    @property
    def terms(self) -> list[tuple[int, int]]:
        """Their sum is how far it is above its `base`."""
        pairs = self.factors.items()
        return [(each, factor * weight) for one, factor in pairs for each, weight in one.terms]

    @property
    def base(self) -> int:
        return self.constant + sum(factor * each.lowest for each, factor in self.factors.items())


class Translator:
    def __init__(self, builder: Builder, own: Callable[[str], int]) -> None:
        self._builder, self._own, self._integers = builder, own, Integers(builder)
        self._truths: dict[int, Integer] = {}  # by literal
        # By identity, since == makes an expression. Each is kept, so that no other gets its id.
        self._known: dict[int, tuple[Any, Total]] = {}

    def declare(self, variable: Any, name: str | None = None) -> None:
        """Without a name it is a helper."""
        if variable.is_bool():
            total = self._truth(self._own(name) if name else self._builder.new_helper())
        else:
            integer = self._integers.new(int(variable.lb), int(variable.ub), name, self._own)
            total = Total({integer: 1})
        self._known[id(variable)] = variable, total

    def clauses(self, rule: Any) -> list[Clause]:
        """They hold just if it does."""
        name = getattr(rule, "name", None) if not isinstance(rule, _NumVarImpl) else None
        if name == "and":
            return [clause for each in rule.args for clause in self.clauses(each)]
        if name in ("or", "->"):
            return [self._alternatives(rule)]
        if name in (*_LIMITS, "!="):
            difference = self._difference(rule)
            if name == "!=" and (ways := self._ways_to_be_zero(difference)) is not None:
                return [[-each for each in way] for way in ways]
            if name != "!=" and len(difference.factors) > 1 + (name == "=="):
                return self._builder.clauses_within(difference.terms, *_limits(name, difference))
        return [[self._literal(rule)]]

    def total(self, given: Any) -> Total:
        if not isinstance(given, Expression):
            return Total({}, int(given))
        if id(given) not in self._known:
            if isinstance(given, _NumVarImpl) and not isinstance(given, NegBoolView):
                self.declare(given)
            else:
                made = self._truth(self._logic(given)) if given.is_bool() else self._number(given)
                self._known[id(given)] = given, made
        return self._known[id(given)][1]

    def _truth(self, literal: int) -> Total:
        if abs(literal) == self._integers.true:
            return Total({}, int(literal > 0))
        return Total({self._truths.setdefault(literal, Integer(0, (literal,))): 1})

    def _literal(self, given: Any) -> int:
        factors, constant = self.total(given)
        if not factors:
            return self._integers.true * (1 if constant else -1)
        return next(iter(factors)).literals[0]

    def _alternatives(self, given: Any) -> Clause:
        first, *others = map(self._literal, given.args)
        return [-first if given.name == "->" else first, *others]

    def _logic(self, given: Any) -> int:
        integers = self._integers
        if isinstance(given, NegBoolView):
            return -self._literal(~given)
        if isinstance(given, BoolVal):
            return self._literal(given.value())
        if isinstance(given, Comparison):
            return self._compared(given.name, self._difference(given))
        match given.name:
            case "not":
                return -self._literal(given.args[0])
            case "and":
                return integers.all_of(map(self._literal, given.args))
            case "or" | "->":
                return integers.any_of(self._alternatives(given))
        raise ModelError(
            f"{given.name} has no decomposition, so only some solver knows its meaning"
        )

    def _number(self, given: Any) -> Total:
        match given.name:
            case "sum":
                weights, parts = [1] * len(given.args), given.args
            case "wsum":
                weights, parts = given.args
            case "sub":
                weights, parts = [1, -1], given.args
            case "-":
                weights, parts = [-1], given.args
            case "mul":
                return self._product(*map(self.total, given.args))
            case _:
                raise ModelError(f"{given.name} has no decomposition")
        return _added(zip(map(int, weights), map(self.total, parts), strict=True))

    def _product(self, left: Total, right: Total) -> Total:
        if not left.factors or not right.factors:
            number, scaled = (right, left) if left.factors else (left, right)
            return _added([(number.constant, scaled)])
        if (size := len(left.terms) * len(right.terms) * _CLAUSES_PER_PAIR) > room_for_clauses():
            raise TooLargeError(
                f"a product needs about {size:.2g} clauses, more than fit in memory: "
                "give each factor an integer variable of its own"
            )
        parts = [(left.base, right), (right.base, left), (-left.base, Total({}, right.base))]
        for (one, factor), (other, times) in product(left.factors.items(), right.factors.items()):
            for (a, weight), (b, its) in product(one.terms, other.terms):
                # Of two steps of one ladder, the later implies the earlier.
                both = (
                    max(a, b) if one is other and one.is_ladder else self._integers.all_of([a, b])
                )
                parts.append((factor * times * weight * its, self._truth(both)))
        return _added(parts)

    def _difference(self, comparison: Any) -> Total:
        return _added(zip((1, -1), map(self.total, comparison.args), strict=True))

    def _compared(self, relation: str, difference: Total) -> int:
        """With 0."""
        integers = self._integers
        if relation == "!=":
            return -self._compared("==", difference)
        if relation == "==" and (ways := self._ways_to_be_zero(difference)) is not None:
            return integers.any_of(map(integers.all_of, ways))
        least, most = _LIMITS[relation]
        enough = [] if least is None else [self._at_least(difference, least)]
        too_much = [] if most is None else [self._at_least(difference, most + 1)]
        return integers.all_of([*enough, *(-each for each in too_much)])

    def _at_least(self, total: Total, least: int) -> int:
        match list(total.factors.items()):
            case [(one, factor)] if one.is_ladder:
                needed = least - total.constant
                if factor > 0:
                    return self._integers.at_least(one, -(-needed // factor))
                return -self._integers.at_least(one, needed // factor + 1)
        return self._builder.at_least(total.terms, least - total.base)

    def _ways_to_be_zero(self, total: Total) -> list[list[int]] | None:
        """For one or two ladders, their values that make it 0. No counter propagates as well."""
        if len(total.factors) not in (1, 2) or not all(each.is_ladder for each in total.factors):
            return None
        (last, factor), *others = total.factors.items()
        equal_to = self._integers.equal_to
        rests = [
            (total.constant + times * value, [equal_to(other, value)])
            for other, times in others
            for value in other.domain
        ]
        return [
            [*way, equal_to(last, -rest // factor)]
            for rest, way in rests or [(total.constant, [])]
            if rest % factor == 0 and -rest // factor in last.domain
        ]


def _added(parts: Iterable[tuple[int, Total]]) -> Total:
    factors, constant = Counter[Integer](), 0
    for weight, part in parts:
        constant += weight * part.constant
        for integer, factor in part.factors.items():
            factors[integer] += weight * factor
    return Total({each: factor for each, factor in factors.items() if factor}, constant)


def _limits(relation: str, difference: Total) -> list[int | None]:
    return [None if each is None else each - difference.base for each in _LIMITS[relation]]
