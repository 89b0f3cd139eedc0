"""Rules: the hard clauses that share a label, or one without a label. And why they cannot hold."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from explorer.values.caps import CapConflict
from explorer.values.clauses import Integers
from explorer.values.instance import Instance
from explorer.values.shown import Shown

NO_RULE = -1


@dataclass(frozen=True)
class Rule:
    label: str | None
    clauses: tuple[int, ...]  # hard clause numbers, from 1
    line: int | None = None  # of the first, if it came from a file


@dataclass(frozen=True, repr=False)
class Explanation(Shown):
    """The rules of `conflict` cannot hold together. Without those of `repair`, the others can.

    `minimal` says that no rule can be left out of the conflict. `proven` says that the repair is
    there too, and minimal; until then it is empty. If the rules can hold and some caps cannot,
    there is only a `cap_conflict`.
    """

    instance: Instance
    conflict: tuple[Rule, ...]
    repair: tuple[Rule, ...] = ()
    minimal: bool = False
    proven: bool = False
    cap_conflict: CapConflict | None = None

    @staticmethod
    def of_caps(instance: Instance, blamed: CapConflict) -> "Explanation":
        is_exact = blamed.least == blamed.in_hand
        return Explanation(instance, (), minimal=True, proven=is_exact, cap_conflict=blamed)

    def __str__(self) -> str:
        return Shown.text_of(self)

    def __repr__(self) -> str:
        if self.cap_conflict:
            return f"<Explanation: {self.cap_conflict.lines[0]}>"
        return f"<Explanation: conflict of {len(self.conflict):,}, repair of {len(self.repair):,}>"


def rule_of_each_clause(instance: Instance) -> Integers:
    """A rule goes by the index of its first clause. What defines helper variables is in none."""
    rules, firsts = np.arange(len(instance.hard)), dict[str, int]()
    for number in sorted(instance.meaning.hard_labels):
        rules[number - 1] = firsts.setdefault(instance.meaning.hard_labels[number], number - 1)
    if instance.meaning.first_definition is not None:
        rules[instance.meaning.first_definition - 1 :] = NO_RULE
    return rules


def rules_at(instance: Instance, rule_of: Integers, firsts: Iterable[int]) -> tuple[Rule, ...]:
    members: dict[int, list[int]] = {int(first): [] for first in sorted(firsts)}
    for index in np.flatnonzero(np.isin(rule_of, list(members))).tolist():
        members[int(rule_of[index])].append(index + 1)
    lines = instance.meaning.hard_lines
    return tuple(
        Rule(
            instance.meaning.hard_labels.get(first + 1),
            tuple(numbers),
            None if lines is None else int(lines[first]),
        )
        for first, numbers in members.items()
    )
