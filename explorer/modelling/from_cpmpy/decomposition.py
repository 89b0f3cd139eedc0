"""CPMpy's own transformations, which leave only logic, sums and products of an expression."""

from collections.abc import Callable
from functools import partial
from operator import methodcaller
from typing import Any

from cpmpy.expressions.core import Expression
from cpmpy.expressions.utils import flatlist, get_bounds
from cpmpy.transformations.cse import CSEMap
from cpmpy.transformations.decompose_global import decompose_in_tree, decompose_objective
from cpmpy.transformations.safening import no_partial_functions, safen_objective

from explorer.building import TooLargeError
from explorer.engine.encodings.choice import room_for_clauses
from explorer.values.cpmpy_expressions import has_named_values

_KEPT = frozenset({"mul"})  # CPMpy would take a new integer for each value of a factor
_PARTIAL = frozenset({"div", "mod", "element", "nd_element"})
_BY_EVERY_VALUE = ("nvalue", "nvalue_except", "regular", "mdd")
_CLAUSES_PER_VALUE = 50


class Decomposer:
    """It changes what it is given. `spelled` gives an expression in its author's names."""

    def __init__(self, spelled: Callable[[Any], str]) -> None:
        self._spelled = spelled
        plainly = methodcaller("decompose")  # its helpers are determined, unlike the default's
        self._ways: dict[str, Callable[[Any], Any]] = {
            "alldifferent": _all_different,
            "element": _element,
            "indomain": methodcaller("decompose_linear"),
            "table": plainly,
            "short_table": plainly,
            **dict.fromkeys(_BY_EVERY_VALUE, self._if_it_fits),
        }

    def rules(self, rules: list[Any]) -> list[Any]:
        # Rules share no helpers, since any of them may be set aside with what defines its own.
        return list(
            self._step(decompose_in_tree)(no_partial_functions(rules, None, None, _PARTIAL))
        )

    def objective(self, objective: Any) -> tuple[Any, list[Any]]:
        """With the rules that give it a value."""
        safe, conditions = safen_objective(objective)
        plain, definitions = self._step(decompose_objective)(safe)
        return plain, self.rules([*conditions, *definitions])

    def _step(self, transformation: Callable[..., Any]) -> Callable[[Any], Any]:
        return partial(
            transformation, supported=_KEPT, csemap=CSEMap(), decompose_custom=self._ways
        )

    def _if_it_fits(self, given: Any) -> Any:
        parts = [each for each in flatlist(given.args) if isinstance(each, Expression)]
        lowest, highest = _reach(parts or [0])
        if (highest - lowest) * len(parts) * _CLAUSES_PER_VALUE > room_for_clauses():
            widest = max(parts, key=lambda each: each.get_bounds()[1] - each.get_bounds()[0])
            raise TooLargeError(
                f"{given.name} needs clauses for each value from {lowest:,} to {highest:,}, more "
                f"than fit in memory: give {self._spelled(widest):.60} a smaller domain"
            )
        return given.decompose()


def _reach(parts: Any) -> tuple[int, int]:
    lowest, highest = get_bounds(parts)
    return int(min(lowest)), int(max(highest))


def _all_different(given: Any) -> Any:
    is_narrow = given.args and has_named_values(*_reach(given.args))
    return given.decompose_linear() if is_narrow else given.decompose()


def _element(given: Any) -> Any:
    """A look-up in a table of numbers is a sum."""
    has_variables = any(isinstance(each, Expression) for each in given.args[0])
    return given.decompose() if has_variables else given.decompose_linear()
