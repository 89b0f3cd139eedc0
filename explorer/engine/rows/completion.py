"""From values for the columns to a solution. This is where the rows' suggestions are checked."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import KernelError, Supplier, compiled
from explorer.engine.kernels import completing
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.form import RowForm
from explorer.engine.sat.oracle import Model, Oracle
from explorer.engine.tuning import BLOCKS, SAT
from explorer.values.clauses import Bools

KERNEL = "completing"


class Completer:
    def __init__(
        self, form: RowForm, oracle: Callable[[], Oracle], supplier: Supplier, meter: Meter
    ) -> None:
        self._form, self._oracle, self._supplier, self._meter = form, oracle, supplier, meter
        self._columns = np.flatnonzero(form.is_decision) + 1

    @cached_property
    def _state(self) -> completing.Completion:
        problem = self._form.problem
        truth = np.zeros(2 * problem.variable_count + 1, np.int8)
        given = (np.require(each, requirements="CAW") for each in vars(problem.hard).values())
        return completing.Completion(*given, truth, np.zeros(len(problem.hard), np.int32))  # type: ignore[call-arg]

    def complete(self, values: Bools) -> Steps[Bools | None]:
        """A solution whose decisions have these values, if there is one and it comes easily."""
        columns = self._columns
        literals = self._form.to_literals(np.where(values[columns - 1], columns, -columns))
        with suppress(KernelError):
            if self._supplier.is_ready(KERNEL):
                state, middle = self._state, self._form.problem.variable_count
                given = np.array(literals, np.int64)
                state.truth[:] = 0
                state.truth[middle + given], state.truth[middle - given] = 1, -1
                left = compiled(completing.search)(state, BLOCKS.passes)
                self._meter.charge(prices.evaluation(len(state.literals)))
                if left <= 0:
                    return None if left else state.truth[middle + 1 :] > 0
        answer = yield from self._oracle().solve(literals, SAT.glance)
        return answer.values if isinstance(answer, Model) else None
