"""Named variables, rules and wishes, collected into an instance."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from numbers import Real
from pathlib import Path
from typing import Any

from explorer.modelling.amounts import ModelError, exact
from explorer.modelling.description import describe
from explorer.modelling.encoder import Encoder
from explorer.modelling.formula import Formula, node_of
from explorer.modelling.gates import Clause
from explorer.modelling.nodes import Variable
from explorer.values.costs import Cost
from explorer.values.instance import Instance

_COMMENT_WORDS = ("var", "label", "group", "wish", "helper-definitions", "ind", "p")


@dataclass(frozen=True)
class _Wish:
    clause: Clause
    weight: Cost
    label: str
    text: str
    group: str | None


class Model:
    """A problem in its own words. `explorer.load`, `top_k` and `explore` take one as it is."""

    def __init__(self, title: str = "model", description: str = "") -> None:
        self._title = _one_line("the title", title)
        self._description = description and _one_line("the description", description)
        self._variables: dict[str, int] = {}
        self._encoder = Encoder(self._variables)
        self._rules: list[tuple[Clause, str]] = []
        self._unlabelled: Counter[str] = Counter()
        self._wishes: list[_Wish] = []

    def variable(self, name: str) -> Formula:
        """A new yes-or-no decision. `solution.value(name)` tells how it came out."""
        return self._declare([name])[0]

    def variables(self, pattern: str, *axes: Iterable[Any]) -> dict[Any, Formula]:
        """One variable for each combination of the axes, named by filling in the pattern.

        `model.variables("{} on {}", courses, days)["Logic", "Mon"]` is named `Logic on Mon`.
        """
        if not isinstance(pattern, str) or not axes or not all(map(_is_axis, axes)):
            raise ModelError(
                'variables takes a pattern and lists, as variables("{} on {}", courses, days)'
            )
        keys = list(product(*axes))
        try:
            names = [pattern.format(*key) for key in keys]
        except (IndexError, KeyError, ValueError) as error:
            raise ModelError(f"the pattern {pattern!r} needs one {{}} for each list") from error
        made = zip(keys, self._declare(names), strict=True)
        return {key if len(axes) > 1 else key[0]: variable for key, variable in made}

    def require(self, formula: Formula, label: str | None = None) -> None:
        """A rule that every solution obeys: hard clauses. Those that share a label are one rule."""
        node = node_of(formula)
        if label is None:  # long formulas may read alike, and must not become one rule
            self._unlabelled[text := describe(node)] += 1
            label = text if self._unlabelled[text] == 1 else f"{text} ({self._unlabelled[text]})"
        label = _one_line("a label", label)
        self._rules += [(clause, label) for clause in self._encoder.clauses(node)]

    def wish(
        self,
        formula: Formula,
        weight: float | Decimal | str = 1,
        label: str | None = None,
        *,
        group: str | None = None,
    ) -> None:
        """One soft clause: a solution in which the formula is false costs `weight` more.

        A decimal weight is kept exactly. A negative one rewards making the formula false.
        Wishes of one `group` are summed up together, and can be reweighed together.
        """
        node, amount = node_of(formula), exact(weight)
        text = describe(node)
        label = _one_line("a label", text if label is None else label)
        group = None if group is None else _one_line("a group", group)
        self._wishes.append(_Wish(self._encoder.clause(node), amount, label, text, group))

    def instance(self) -> Instance:
        """The clauses so far. Named variables come first, and soft clause n is the nth wish."""
        named = list(self._variables.values())
        helpers = sorted(set(range(1, self._encoder.top + 1)).difference(named))
        numbers = {old: new for new, old in enumerate(named + helpers, 1)}
        in_order = not named or named[-1] == len(named)  # no helper came before a variable

        def renumbered(clause: Clause) -> Clause:
            if in_order:
                return clause
            return [numbers[each] if each > 0 else -numbers[-each] for each in clause]

        hard = [clause for clause, _ in self._rules] + self._encoder.definitions
        return Instance.from_lists(
            map(renumbered, hard),
            [renumbered(wish.clause) for wish in self._wishes],
            [wish.weight for wish in self._wishes],
            self._encoder.top,
            names=dict(enumerate(self._variables, 1)),
            labels={number: wish.label for number, wish in enumerate(self._wishes, 1)},
            hard_labels={n: label for n, (_, label) in enumerate(self._rules, 1)},
            groups={n: wish.group for n, wish in enumerate(self._wishes, 1) if wish.group},
            formulas={
                n: wish.text
                for n, wish in enumerate(self._wishes, 1)
                if any(numbers[abs(each)] > len(named) for each in wish.clause)
            },
            first_definition=len(self._rules) + 1 if self._encoder.definitions else None,
            title=self._title,
        )

    def save(self, path: str | os.PathLike[str], replace: bool = False) -> None:
        """Write a WCNF file with the names and labels. An existing file stays unless `replace`."""
        from explorer.formats.files import write_atomically
        from explorer.formats.wcnf import wcnf_text

        text = wcnf_text(self.instance())
        if self._description:
            # Unquoted, such a description would be read back as one of our own comments.
            misleading = self._description.split()[0].lower() in _COMMENT_WORDS
            text = f"c {repr(self._description) if misleading else self._description}\n{text}"
        write_atomically(Path(path), text, replace=replace)

    def __repr__(self) -> str:
        return (
            f"<Model {self._title!r}: {len(self._variables):,} variables, "
            f"{len(self._wishes):,} wishes>"
        )

    def _repr_html_(self) -> str:
        return self.instance()._repr_html_()

    def _declare(self, names: list[str]) -> list[Formula]:
        seen: set[str] = set()
        for name in names:
            if _one_line("a variable's name", name) != name:
                raise ModelError(f"the name {name!r} has spaces at an end, or several in a row")
            if name in self._variables or name in seen:
                raise ModelError(
                    f"there is already a variable named {name!r}; "
                    "to run a cell again, make the Model anew in it"
                )
            seen.add(name)
        for name in names:
            self._variables[name] = self._encoder.new_variable()
        return [Formula(Variable(name)) for name in names]


def _is_axis(axis: object) -> bool:
    return isinstance(axis, Iterable) and not isinstance(axis, str)


def _one_line(what: str, text: object) -> str:
    if not isinstance(text, str) or not text.strip():
        hint = "; only a wish has a weight" if isinstance(text, Real) and "label" in what else ""
        raise ModelError(f"{what} must be some text, not {text!r:.60}{hint}")
    if not text.isprintable():
        raise ModelError(f"{what} must be one line of printable text, not {text!r:.60}")
    return " ".join(text.split())
