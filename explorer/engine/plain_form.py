"""A problem in the plain form that kernels work on, and the way back from their answers."""

import numpy as np

from explorer.engine.kernels.formula import Formula, grouped
from explorer.engine.problem import Problem
from explorer.values.clauses import Bools, Clauses, Integers


class PlainForm:
    """An assignment costs at least `offset` + `scale` * the weight that it falsifies in `formula`.

    Exactly that, unless the weights had to be rounded to sum to at most `total`.
    """

    def __init__(self, problem: Problem, total: int = 1 << 40) -> None:
        self.problem = problem
        weights, self.scale = problem.coarse_weights(total)
        hard, soft = problem.hard, problem.soft
        wishes = np.argsort(problem.negative, kind="stable")
        weights = weights[wishes]
        self._negated = soft.take(problem.negative)
        if len(self._negated):
            hard, soft = self._name_negated_clauses()
        empty = soft.lengths == 0
        self.offset = problem.offset + self.scale * int(weights[empty].sum())
        hard, _ = tidied(hard)
        soft, kept = tidied(soft.take(~empty) if empty.any() else soft)
        self._hopeless = wishes[empty]
        self._wishes = wishes[~empty][kept]  # of the formula's soft clauses
        self.has_empty_hard_clause = bool((hard.lengths == 0).any())
        clauses = Clauses.join(hard, soft)
        variable_count = problem.variable_count + len(self._negated)
        literals = 2 * (np.abs(clauses.literals) - 1) + (clauses.literals < 0)
        self.formula = Formula(
            variable_count,
            len(hard),
            clauses.offsets,
            literals.astype(np.int32),
            np.concatenate([np.zeros(len(hard), np.int64), weights[~empty][kept]]),
            *grouped(literals, clauses.owners, 2 * variable_count),
        )

    def _name_negated_clauses(self) -> tuple[Clauses, Clauses]:
        """The wish to falsify a clause becomes a new variable that is true just if it is."""
        problem, negated = self.problem, self._negated
        names = problem.variable_count + 1 + np.arange(len(negated))
        forward = Clauses.from_rows(np.column_stack([-names[negated.owners], -negated.literals]))
        backward = negated.extended(names)
        soft = Clauses.join(problem.soft.take(~problem.negative), Clauses.from_rows(names[:, None]))
        return Clauses.join(problem.hard, forward, backward), soft

    def from_problem(self, values: Bools) -> Integers:
        return np.concatenate([values, ~self._negated.satisfied(values)]).view(np.int8)

    def to_problem(self, values: Integers) -> Bools:
        result: Bools = values[: self.problem.variable_count] == 1
        return result

    def by_clause(self, wishes: Bools) -> Bools:
        """A mask of wishes as a mask of the formula's clauses."""
        return np.concatenate([np.zeros(self.formula.hard_count, np.bool_), wishes[self._wishes]])

    def reweighted(self, weights: Integers) -> tuple[Formula, int]:
        """The formula with these weights for the wishes, and what all assignments give up."""
        hard = np.zeros(self.formula.hard_count, np.int64)
        formula = self.formula._replace(weights=np.concatenate([hard, weights[self._wishes]]))
        return formula, int(weights[self._hopeless].sum())

    def relative_weights(self, average: int) -> Integers:
        """The formula's weights, scaled to about this average."""
        weights = self.formula.weights
        mean = max(1.0, weights.sum() / max(1, np.count_nonzero(weights)))
        return np.ceil(weights * (average / mean)).astype(np.int64)

    def weight_below(self, cost: int) -> int:
        """An assignment that is cheaper than `cost` falsifies less than this."""
        return min(-((self.offset - cost) // self.scale), int(self.formula.weights.sum()) + 1)


def tidied(clauses: Clauses) -> tuple[Clauses, Bools]:
    """Without repeated literals and without tautologies, and which clauses remain."""
    keys = clauses.owners.astype(np.int64) << 32 | 2 * np.abs(clauses.literals)
    keys |= clauses.literals < 0
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    kept = np.ones(len(clauses), np.bool_)
    kept[keys[1:][keys[1:] == keys[:-1] ^ 1] >> 32] = False
    keys = keys[kept[keys >> 32]]
    literals = (keys >> 1 & 0x7FFFFFFF) * (1 - 2 * (keys & 1))
    lengths = np.bincount(keys >> 32, minlength=len(clauses))[kept]
    return Clauses.from_lengths(literals, lengths), kept
