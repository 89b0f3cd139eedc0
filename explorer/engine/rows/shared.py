"""What the strategies on one problem's rows share. Each part is built when it is first needed."""

from functools import cached_property

import numpy as np

from explorer.engine.anytime.aim import Aim
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.problem import Problem
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.neighbourhoods import Neighbourhoods
from explorer.engine.sat.wishes import Wishes


class SharedRows:
    def __init__(self, problem: Problem, sat_solver: str, seed: int, meter: Meter) -> None:
        self._problem, self._sat_solver, self._meter = problem, sat_solver, meter
        self._random = np.random.default_rng(seed)
        self._neighbourhoods: Neighbourhoods | None = None

    @cached_property
    def wishes(self) -> Wishes:
        """A solver that completes the values of the columns."""
        solver = "minisat22" if self._sat_solver == "auto" else self._sat_solver
        wishes = Wishes(self._problem, solver, self._meter)
        wishes.make_exact()
        return wishes

    @cached_property
    def _form(self) -> tuple[RowForm, Steps[None]]:
        return (form := RowForm(self._problem, self._meter)), form.build()

    def form(self) -> Steps[RowForm]:
        """Whoever asks goes on building it, and may stop asking."""
        form, building = self._form
        for _ in building:
            yield None
        return form

    def improve(self, aim: Aim) -> Steps[None]:
        form = yield from self.form()
        if not self._neighbourhoods:
            self._neighbourhoods = Neighbourhoods(
                form, self.wishes.oracle, self._random, self._meter
            )
        yield from self._neighbourhoods.run(aim)
