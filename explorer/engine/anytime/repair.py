"""Solutions at once from the assignments that a request brings, before any solver is built."""

from collections.abc import Iterator, Sequence

import numpy as np

from explorer.engine.plain_form import tidied
from explorer.engine.problem import Problem
from explorer.engine.sat.oracle import holds
from explorer.engine.tuning import IMPROVERS
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.solution import unpack


class Starts:
    """The hints that are solutions, and repairs of some others. `misfit` is the first of those."""

    def __init__(self, problem: Problem, hints: Sequence[bytes]) -> None:
        self.solutions: list[Bools] = []
        self.misfit: Bools | None = None
        misfits: list[Bools] = []
        count = problem.instance.variable_count
        assignments = [problem.from_instance(unpack(each, count)) for each in hints]
        for values, fits in zip(assignments, are_solutions(problem, assignments), strict=True):
            (self.solutions if fits else misfits).append(values)
        for values in misfits[: IMPROVERS.repaired_hints]:
            self.solutions += repairs(problem, values)
        if misfits:
            self.misfit = misfits[0]


def are_solutions(problem: Problem, assignments: Sequence[Bools]) -> Iterator[bool]:
    for first in range(0, len(assignments), 8):
        batch = assignments[first : first + 8]
        together = np.packbits(batch, axis=0, bitorder="little")[0]
        feasible = int(np.bitwise_and.reduce(problem.hard.satisfied_bitwise(together)))
        yield from (bool(feasible >> bit & 1) for bit in range(len(batch)))


def repairs(problem: Problem, values: Bools) -> Iterator[Bools]:
    """The cheapest solutions one flip away, once the values obey the hard unit clauses."""
    hard, values = problem.hard, values.copy()
    units = hard.literals[hard.offsets[:-1][hard.lengths == 1]]
    values[np.abs(units) - 1] = units > 0
    broken = hard.take(~hard.satisfied(values))
    if not len(broken):
        yield values
        return
    # A variable must mend every broken clause, and break no other.
    mends = np.bincount(np.abs(tidied(broken)[0].literals), minlength=len(values) + 1)
    usable = mends == len(broken)
    near, _ = tidied(hard.take(_touching(hard, usable)))
    usable[np.abs(near.literals[deciding(near, values)[0]])] = False
    touched = _touching(problem.soft, usable)
    near, kept = tidied(problem.soft.take(touched))
    changes = np.zeros(len(usable), problem.units.dtype)
    add_changes(changes, near, problem.units[touched][kept], values)
    variables = np.flatnonzero(usable)
    for variable in variables[np.argsort(changes[variables], kind="stable")[: IMPROVERS.repairs]]:
        flipped = values.copy()
        flipped[variable - 1] ^= True
        yield flipped


def add_changes(changes: Integers, soft: Clauses, weights: Integers, values: Bools) -> Integers:
    """Add what flipping each variable does to the cost. Returns those that change a clause."""
    owners, affected = soft.owners, []
    for positions, sign in zip(deciding(soft, values), (1, -1), strict=True):
        affected.append(np.abs(soft.literals[positions]))
        np.add.at(changes, affected[-1], sign * weights[owners[positions]])
    return np.concatenate(affected)


def deciding(clauses: Clauses, values: Bools) -> tuple[Integers, Integers]:
    """The positions of the literals whose flip would falsify their clause, or satisfy it."""
    owners = clauses.owners
    true = np.flatnonzero(holds(clauses.literals, values))
    literals, satisfied = clauses.literals[true], owners[true]
    # Comparing neighbours, unlike counting, sees that a repeated literal is only one.
    supports = np.zeros(len(clauses), np.int8)
    supports[satisfied] = 1
    supports[satisfied[1:][(satisfied[1:] == satisfied[:-1]) & (literals[1:] != literals[:-1])]] = 2
    return true[supports[satisfied] == 1], np.flatnonzero(supports[owners] == 0)


def _touching(clauses: Clauses, variables: Bools) -> Integers:
    positions = np.flatnonzero(variables[np.abs(clauses.literals)])
    return np.unique(clauses.offsets.searchsorted(positions, "right") - 1)
