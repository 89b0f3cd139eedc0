"""Each constraint of a CPMpy model becomes a rule, and its objective one wish."""

import copy
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import toplevel_list

from explorer.building import Builder, Clause, TooLargeError
from explorer.modelling.from_cpmpy.decomposition import Decomposer
from explorer.modelling.from_cpmpy.translation import Translator
from explorer.modelling.model import one_line
from explorer.modelling.numbers import ModelError, factor_of, is_number
from explorer.text.plain import printable
from explorer.values.cpmpy_expressions import rebuilt
from explorer.values.instance import Instance
from explorer.values.over import over

_LONGEST_LABEL = 120


def instance_of(model: Any) -> Instance:
    return _Reader().read(model)


class _Reader:
    """It works on a copy whose variables are numbered.

    CPMpy's transformations may change an expression, and take two that print alike for the same.
    """

    def __init__(self) -> None:
        self._builder = Builder()
        self._names: dict[str, None] = {}  # of the instance's variables, in order
        self._twins: dict[str, Any] = {}  # by the author's name
        self._texts: Counter[str] = Counter()
        self._translator = Translator(self._builder, self._new_variable)
        self._decomposer = Decomposer(self._spelled)

    def read(self, model: Any) -> Instance:
        with _translating("the model"):
            constraints = toplevel_list(model.constraints, merge_and=False)
            variables = get_variables([constraints, model.objective_])
        # In the order of their names, an array's cells stand together and row by row.
        for variable in sorted(variables, key=_natural_order):
            with _translating(f"the variable {variable.name!r:.80}"):
                self._twin(variable)
        for number, constraint in enumerate(constraints, 1):
            with _translating(f"constraint {number}"):
                label = self._label(constraint)
            with _translating(f"constraint {number}, {label!r}"):
                self._require(self._decomposer.rules([self._copy(constraint)]), label)
        if model.objective_ is not None:
            with _translating("the objective"):
                self._add_objective(model.objective_, model.objective_is_min)
        instance = self._builder.instance(
            names=dict(enumerate(self._names, 1)), title="CPMpy model"
        )
        return over(instance, "named") if model.objective_ is None and self._names else instance

    def _new_variable(self, name: str) -> int:
        if name in self._names:
            raise ModelError(f"another variable has the name {name!r}, or a value of that name")
        self._names[name] = None
        return self._builder.new_variable()

    def _twin(self, variable: Any) -> Any:
        """As in CPMpy, variables of one name are one variable."""
        name = variable.name
        if name not in self._twins:
            if one_line("its name", name) != name:
                raise ModelError("its name has spaces at an end, or several in a row")
            for bound in variable.get_bounds():
                factor_of(bound, "its domain")
            twin = self._twins[name] = copy.copy(variable)
            twin.name, twin._description = f"<{len(self._twins)}>", None
            twin.lb, twin.ub = int(twin.lb), int(twin.ub)  # NumPy's would overflow
            self._translator.declare(twin, name)
        twin = self._twins[name]
        if (twin.is_bool(), twin.get_bounds()) != (variable.is_bool(), variable.get_bounds()):
            raise ModelError(f"two variables with different domains are named {name!r}")
        return twin

    def _copy(self, expression: Any) -> Any:
        return rebuilt(expression, self._twin, _whole)

    def _spelled(self, twin: Any) -> str:
        names = list(self._twins)
        return re.sub(r"<([0-9]+)>", lambda match: names[int(match[1]) - 1], str(twin))

    def _label(self, expression: Any) -> str:
        """Constraints that share a description are one rule. Those that only read alike are not."""
        if expression._description and (described := _line(expression._description.text)):
            return described
        text = _line(repr(expression))
        text = text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 3]}..."
        self._texts[text] += 1
        return text + f" ({self._texts[text]})" * (self._texts[text] > 1)

    def _require(self, rules: list[Any], label: str) -> None:
        for rule in rules:
            self._builder.require(self._translator.clauses(rule), label)

    def _add_objective(self, objective: Any, is_minimized: bool) -> None:
        label = self._label(objective)
        plain, rules = self._decomposer.objective(self._copy(objective))
        self._require(rules, f"{label} has a value")
        total = self._translator.total(plain)
        steps: list[tuple[Clause, Fraction]] = [
            ([-literal], Fraction(weight)) for literal, weight in total.terms
        ]
        texts = [
            f"{integer.name} <= {integer.lowest + place}" if integer.name else None
            for integer in total.factors
            for place in range(len(integer.literals))
        ]
        if total.base or not steps:
            steps, texts = [*steps, ([], Fraction(total.base))], [*texts, None]
        self._builder.add_amount(
            "minimized" if is_minimized else "maximized", steps, 1, label, None, texts
        )


@contextmanager
def _translating(place: str) -> Iterator[None]:
    try:
        yield
    except (ModelError, TooLargeError) as error:
        raise ModelError(f"CPMpy: {place}: {error}") from None
    except RecursionError:
        raise ModelError(f"CPMpy: {place}: it is nested too deeply") from None
    except Exception as error:  # CPMpy refuses with assertions and with errors of every kind
        cause = " ".join(map(str, error.args)) or type(error).__name__
        raise ModelError(f"CPMpy: {place}: it cannot be translated: {cause:.200}") from error


def _whole(given: Any) -> Any:
    if not is_number(given) or isinstance(given, bool | np.bool_):
        return given
    if (number := factor_of(given, "it")).denominator > 1:
        raise ModelError(f"{given} is not whole, as CPMpy's numbers must be: scale the numbers")
    return int(number)


def _line(text: str) -> str:
    return printable(" ".join(text.split()))


def _natural_order(variable: Any) -> list[str]:
    return [f"{each:>20}" if each.isdigit() else each for each in re.split(r"(\d+)", variable.name)]
