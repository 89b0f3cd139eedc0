"""What an assignment does to an instance, worked out afresh."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from explorer.formats.named_literals import is_by_name, parse_named
from explorer.formats.solver_output import Line, parse_assignment
from explorer.text.plain import printable, quoted
from explorer.values.clauses import Bools, Clauses
from explorer.values.costs import format_cost
from explorer.values.groups import group_members
from explorer.values.instance import Instance
from explorer.values.v_lines import v_line_length


class WrongLineError(ValueError):
    """A v-line that is not a solution."""


@dataclass(frozen=True, eq=False)
class Checked:
    """A complete assignment that satisfies the hard clauses. `units` is its cost."""

    values: Bools
    falsified: Bools
    units: int
    identity: Bools  # its falsified set, or the values that tell it apart


def falsified_clauses(clauses: Clauses, values: Bools) -> Bools:
    true_literals = values[np.abs(clauses.literals) - 1] == (clauses.literals > 0)
    running = np.concatenate([[0], np.cumsum(true_literals)])
    result: Bools = np.diff(running[clauses.offsets]) == 0
    return result


def group_cost(instance: Instance, falsified: Bools, group: str) -> int:
    """In units."""
    members = group_members(instance)[group]
    return int(sum(instance.units[members[falsified[members]]].tolist()))


class Checker:
    """`left_out` says that some v-line omitted a variable that occurs in no clause."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.left_out = False

    @cached_property
    def _used(self) -> Bools:
        used = np.zeros(self.instance.variable_count, np.bool_)
        for clauses in (self.instance.hard, self.instance.soft):
            used[np.abs(clauses.literals) - 1] = True
        if (variables := self.instance.distinction.variables) is not None:
            used[variables - 1] = True
        return used

    def complete_values(self, lines: Sequence[Line]) -> Bools:
        instance, count = self.instance, self.instance.variable_count
        own = instance.meaning.last_in_file or (instance.meaning.first_helper or count + 1) - 1
        # PySAT's reader adds a variable for each longer clause of negative weight.
        added = int(np.count_nonzero((instance.units < 0) & (instance.soft.lengths > 1)))
        try:
            if is_by_name(instance, lines[0]):
                assignment = parse_named(instance, lines)
            else:
                assignment = parse_assignment(lines, count, spare=added)
        except ValueError as error:
            raise WrongLineError(str(error)) from None
        if (missing := (self._used & ~assignment.given)[:own]).any():
            number = int(np.argmax(missing)) + 1
            name = quoted(instance.variable_name(number)) if instance.meaning.v_names else number
            raise WrongLineError(f"incomplete: variable {name} has no value")
        self.left_out |= not assignment.given[:own].all()
        return assignment.values if own == count else self._with_helpers(assignment.values, own)

    @cached_property
    def _solver(self) -> Any:
        from pysat.solvers import Solver

        hard, meaning = self.instance.hard, self.instance.meaning
        if meaning.v_names and meaning.first_definition:  # so that `check` can name a constraint
            end = len(hard) - len(self.instance.assumed)
            hard = hard.take(np.arange(meaning.first_definition - 1, end))
        return Solver(bootstrap_with=[clause for clause in hard if clause])

    def _with_helpers(self, values: Bools, own: int) -> Bools:
        """Another solver knows nothing of our helpers. The file's variables determine them."""
        numbers = np.arange(1, own + 1)
        if not self._solver.solve(np.where(values[:own], numbers, -numbers).tolist()):
            raise WrongLineError("a hard clause or a cardinality constraint is falsified")
        model = np.array(self._solver.get_model(), np.int64)
        return np.isin(np.arange(1, len(values) + 1), model)

    def check(self, values: Bools) -> Checked:
        if (broken := falsified_clauses(self.instance.hard, values)).any():
            raise WrongLineError(self._fault_of(int(np.argmax(broken))))
        falsified = falsified_clauses(self.instance.soft, values)
        for cap in self.instance.caps:
            cost = self.instance.amount(group_cost(self.instance, falsified, cap.group))
            if cost > cap.most:
                raise WrongLineError(f"the cap {cap} is broken, as it costs {format_cost(cost)}")
        variables = self.instance.distinction.variables
        identity = falsified if variables is None else values[variables - 1]
        return Checked(values, falsified, sum(self.instance.units[falsified].tolist()), identity)

    def _fault_of(self, index: int) -> str:
        """Of a hard clause. Whoever wrote a pseudo-Boolean file has never seen its clauses."""
        meaning = self.instance.meaning
        label, lines = meaning.hard_labels.get(index + 1), meaning.hard_lines
        if meaning.v_names and label and lines is not None:
            return f"the instance's line {lines[index]} is violated: {printable(label):.200}"
        return f"hard clause {index + 1} is falsified"

    def is_empty_line(self, line: Line, first: bool) -> bool:
        """Without variables, the only solution is written like the line that ends a list."""
        if line.text or not first or v_line_length(self.instance):
            return not line.text
        try:
            self.check(self.complete_values([line]))
        except WrongLineError:
            return True
        return False

    def uncovered(self, falsified_sets: Sequence[Bools]) -> Bools:
        """The soft clauses with a weight whose wish none of these grants."""
        result: Bools = self.instance.units != 0
        for falsified in falsified_sets:
            result &= falsified == (self.instance.units > 0)
        return result

    def uncovered_units(self, falsified_sets: Sequence[Bools]) -> int:
        return sum(map(abs, self.instance.units[self.uncovered(falsified_sets)].tolist()))
