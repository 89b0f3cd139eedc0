"""Named variables, rules and wishes, collected into an instance."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import product
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from explorer.building import Clause, TooLargeError
from explorer.modelling.description import describe
from explorer.modelling.encoder import Encoder, Signed, split
from explorer.modelling.formula import WHY_CONSTANT, Formula, Sum, node_of, sum_of
from explorer.modelling.headings import headings
from explorer.modelling.linear import can_hold, flattened, reach_of
from explorer.modelling.nodes import Comparison, Constant, Node, Variable
from explorer.modelling.numbers import ModelError, doubt, exact, unrounded_cost
from explorer.values.amounts import AmountKind
from explorer.values.costs import Cost, format_number
from explorer.values.family import MOST_AXES, Family
from explorer.values.instance import Instance

_UNTITLED = "model"


class Model:
    """A problem in its own words. `explorer.load`, `top_k` and `explore` take one as it is."""

    def __init__(self, title: str = _UNTITLED, description: str = "") -> None:
        self._title = one_line("the title", title)
        self._description = description and one_line("the description", description)
        self._mark = os.urandom(8)  # on the variables that it makes
        self._encoder = Encoder()
        self._unlabelled: Counter[str] = Counter()
        self._wishes: Counter[object] = Counter()  # by all that each says
        self._families: tuple[Family, ...] = ()
        self._instance: Instance | None = None

    def copy(self) -> Model:
        """A variant to add to. The variables so far serve both."""
        twin = Model(self._title, self._description)
        twin._encoder = self._encoder.copy()
        twin._unlabelled, twin._wishes = self._unlabelled.copy(), self._wishes.copy()
        twin._families = self._families
        return twin

    __copy__ = copy

    def variable(self, name: str) -> Formula:
        """A new yes-or-no decision. `solution.value` tells how it came out."""
        return self._declare([name])[0]

    def variables(self, pattern: str, *axes: Iterable[Any]) -> dict[Any, Formula]:
        """One variable for each combination of the axes, named by filling in the pattern.

        `model.variables("{} on {}", courses, days)["Logic", "Mon"]` is named `Logic on Mon`.
        They are a family, which `solution.table()` lays out by these axes.
        """
        if not isinstance(pattern, str) or not axes or not all(map(_is_axis, axes)):
            raise ModelError(
                'variables takes a pattern and lists, as variables("{} on {}", courses, days)'
            )
        values = [_values_of(axis) for axis in axes]
        keys = list(product(*values))
        try:
            names = [pattern.format(*key) for key in keys]
        except (IndexError, KeyError, ValueError) as error:
            raise ModelError(
                f"the pattern {pattern!r} needs one {{}} for each list; "
                "for a list of pairs, write {0[0]} and {0[1]}"
            ) from error
        firsts: dict[str, tuple[Any, ...]] = {}
        for key, name in zip(keys, names, strict=True):
            if firsts.setdefault(name, key) is not key:
                raise ModelError(
                    f"there is already a variable named {name!r}: the pattern {pattern!r} gives "
                    f"that name to both {firsts[name]!r} and {key!r}"
                )
        first = len(self._encoder.variables) + 1
        made = zip(keys, self._declare(names), strict=True)
        if keys and len(axes) <= MOST_AXES:
            self._families += (Family.in_a_row(pattern, headings(pattern, values), first),)
        return {key if len(axes) > 1 else key[0]: variable for key, variable in made}

    def require(self, formula: Formula | bool, label: str | None = None) -> None:
        """A rule that every solution obeys. Those that share a label are one rule."""
        node = node_of(formula)
        text = describe(node) if label is None else one_line("a label", label)
        with self._adding("the rule", text):
            _check_rule(formula, parts := split(node, conjunction=True))
            clauses = self._encoder.clauses(parts)
        if label is None:  # long formulas may read alike, and must not become one rule
            self._unlabelled[text] += 1
            text += f" ({self._unlabelled[text]})" * (self._unlabelled[text] > 1)
            text = one_line("a label", text)
        self._encoder.builder.require(clauses, text)

    def wish(
        self,
        formula: Formula | bool,
        weight: float | Decimal | str = 1,
        label: str | None = None,
        *,
        group: str | None = None,
        per_unit: bool = False,
    ) -> None:
        """A solution in which the formula is false costs `weight` more.

        With `per_unit`, the formula compares sums, and each unit by which it is missed costs that.
        A decimal weight is kept exactly. A negative one rewards making the formula false.
        Wishes of one `group` are summed up together, and can be reweighed together.
        """
        node, amount = node_of(formula), exact(weight)
        text = describe(node)
        label, group = _label_and_group(text if label is None else label, group)
        with self._adding("the wish", label):
            if per_unit:
                steps = self._misses(node)
                self._add_amount("missed", steps, amount, label, group, [text] * len(steps))
            else:
                clause = self._encoder.clause(node)
                self._note_wish(label, tuple(clause), amount, group)
                self._encoder.builder.wish(clause, amount, label, group, text)
        if isinstance(formula, bool | np.bool_):
            doubt(f"the wish {label!r:.80} is just {text}, whatever is chosen. {WHY_CONSTANT}")

    def minimize(self, total: Sum, label: str | None = None, *, group: str | None = None) -> None:
        """Add the sum to the cost."""
        self._add_objective("minimized", sum_of(total, "minimize"), label, group)

    def maximize(self, total: Sum, label: str | None = None, *, group: str | None = None) -> None:
        """Take the sum off the cost, which may make that negative."""
        self._add_objective("maximized", sum_of(total, "maximize"), label, group)

    def _add_objective(
        self, kind: AmountKind, node: Node, label: str | None, group: str | None
    ) -> None:
        label, group = _label_and_group(describe(node) if label is None else label, group)
        with self._adding("the objective", label):
            (terms, constant, is_rounded), literal = flattened(node), self._encoder.literal
            if is_rounded:
                terms = {each: unrounded_cost(factor) for each, factor in terms.items()}
                constant = unrounded_cost(constant)
            kept = [each for each, factor in terms.items() if factor]
            steps = [([-literal(each, in_a_sum=True)], Fraction(terms[each])) for each in kept]
            texts = [
                None if isinstance(each, Variable) else f"~({describe(each)})" for each in kept
            ]
            if constant or not steps:
                steps, texts = [*steps, ([], Fraction(constant))], [*texts, None]
            self._add_amount(kind, steps, 1, label, group, texts)

    def _misses(self, node: Node) -> list[tuple[Clause, Fraction]]:
        if isinstance(node, Constant) and node.value:
            return [([self._encoder.literal(node)], Fraction(1))]
        if isinstance(node, Constant):
            raise ModelError(
                "it is just False, so how far it is missed is unknown. If its sum is empty, "
                "start that from a variable times 0, as sum(team, 0 * a)"
            )
        if not isinstance(node, Comparison):
            raise ModelError(
                "per_unit needs one comparison by <=, <, ==, > or >=, as sum(team) >= 5"
            )
        if node.relation in ("<", ">") and node.scale > 1:
            raise ModelError(
                f"with numbers that are not whole, it is unclear by how much {node.relation} is "
                f"missed: write {node.relation}= with the last value that is allowed"
            )
        misses = self._encoder.builder.misses(self._encoder.terms(node), *node.limits)
        return [(clause, Fraction(step, node.scale)) for clause, step in misses]

    def _add_amount(
        self,
        kind: AmountKind,
        steps: list[tuple[Clause, Fraction]],
        weight: Cost,
        label: str,
        group: str | None,
        texts: Sequence[str | None],
    ) -> None:
        try:
            self._encoder.builder.add_amount(kind, steps, weight, label, group, texts)
        except ValueError as error:
            raise ModelError(f"the cost {error}: multiply all costs so that it has one") from None
        self._note_wish(
            label, kind, tuple((*clause, step) for clause, step in steps), weight, group
        )

    def _note_wish(self, label: str, *details: object) -> None:
        self._wishes[key := (label, *details)] += 1
        if self._wishes[key] > 1:
            doubt(
                f"the wish {label!r} is now in the model {self._wishes[key]} times, and each "
                "counts. To run a cell again, make the Model anew in it"
            )

    @contextmanager
    def _adding(self, what: str, label: str) -> Iterator[None]:
        self._instance = None
        try:
            yield
        except (ModelError, TooLargeError) as error:
            raise ModelError(f"{what} {label!r:.80}: {error}") from None

    def instance(self) -> Instance:
        """The clauses so far. Named variables come first, and wishes keep their order."""
        if self._instance is None:
            names = dict(enumerate(self._encoder.variables, 1))
            self._instance = self._encoder.builder.instance(
                names=names, title=self._title, families=self._families
            )
        return self._instance

    def save(self, path: str | os.PathLike[str], replace: bool = False) -> None:
        """Write a WCNF file with the title, names and labels. Only `replace` overwrites one."""
        from explorer.formats.comments import COMMENT_WORDS
        from explorer.formats.files import write_atomically
        from explorer.formats.wcnf import wcnf_text

        text = wcnf_text(self.instance())
        if self._title != _UNTITLED:  # or else the file's name says more
            text = f"c model-title {self._title}\n{text}"
        if self._description:
            # Unquoted, such a description would be read back as one of our own comments.
            misleading = self._description.split()[0].lower() in COMMENT_WORDS
            text = f"c {repr(self._description) if misleading else self._description}\n{text}"
        write_atomically(Path(path), text, replace=replace)

    def __repr__(self) -> str:
        return (
            f"<Model {self._title!r}: {len(self._encoder.variables):,} variables, "
            f"{self._wishes.total():,} wishes>"
        )

    def _repr_html_(self) -> str:
        return self.instance()._repr_html_()

    def _declare(self, names: list[str]) -> list[Formula]:
        for name in names:
            if one_line("a variable's name", name) != name:
                raise ModelError(f"the name {name!r} has spaces at an end, or several in a row")
            if name in self._encoder.variables:
                raise ModelError(
                    f"there is already a variable named {name!r}; "
                    "to run a cell again, make the Model anew in it"
                )
        for name in names:
            self._encoder.variables[name] = self._encoder.builder.new_variable(), self._mark
        self._instance = None
        return [Formula(Variable(name, self._mark)) for name in names]


def _check_rule(given: object, parts: list[Signed]) -> None:
    """One that can never hold is a slip, and is best found at its own line."""
    if isinstance(given, bool | np.bool_):
        if not given:
            raise ModelError(f"it is just False, so it can never hold. {WHY_CONSTANT}")
        doubt(f"a rule is just True, so it says nothing. {WHY_CONSTANT}")
    for part, positive in parts:
        if positive and isinstance(part, Comparison) and not can_hold(part):
            lowest, highest = map(format_number, reach_of(part))
            raise ModelError(
                f"{describe(part)} can never hold: its sum is from {lowest} to {highest}"
            )


def _label_and_group(label: object, group: object) -> tuple[str, str | None]:
    return one_line("a label", label), None if group is None else one_line("a group", group)


def _is_axis(axis: object) -> bool:
    return isinstance(axis, Iterable) and not isinstance(axis, str)


def _values_of(axis: Iterable[Any]) -> list[Any]:
    values = list(axis)
    for value in values:
        try:
            hash(value)
        except TypeError:
            raise ModelError(
                f"the {type(value).__name__} {value!r:.60} cannot be the key of a variable: "
                "make it a tuple"
            ) from None
    if any(isinstance(each, float | np.floating) and np.isnan(each) for each in values):
        doubt("variables was given a list that holds nan: is a value missing from the data?")
    return values


def one_line(what: str, text: object) -> str:
    if not isinstance(text, str) or not text.strip():
        hint = "; only a wish has a weight" if isinstance(text, Real) and "label" in what else ""
        raise ModelError(f"{what} must be some text, not {text!r:.60}{hint}")
    if not text.isprintable():
        raise ModelError(f"{what} must be one line of printable text, not {text!r:.60}")
    return " ".join(text.split())
