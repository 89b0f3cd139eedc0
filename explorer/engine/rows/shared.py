"""What the strategies on one problem's rows share. Each part is built when it is first needed."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from explorer.engine.anytime.aim import Aim
from explorer.engine.compiler.loading import Supplier
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.problem import Problem
from explorer.engine.rows.completion import Completer
from explorer.engine.rows.form import RowForm
from explorer.engine.sat.wishes import Wishes

if TYPE_CHECKING:
    from explorer.engine.rows.blocks.search import BlockSearch
    from explorer.engine.rows.neighbourhoods import Neighbourhoods


class SharedRows:
    """Whoever asks for a part goes on building it, and may stop asking."""

    def __init__(
        self, problem: Problem, sat_solver: str, seed: int, meter: Meter, supplier: Supplier
    ) -> None:
        self._problem, self._sat_solver, self._meter = problem, sat_solver, meter
        self._random, self._supplier = np.random.default_rng(seed), supplier
        self._neighbourhoods: Neighbourhoods | None = None
        self._blocks: BlockSearch | None = None
        self.may_have_blocks = True
        self._lifting, self._decomposing = self._lift(), self._decompose()

    @cached_property
    def wishes(self) -> Wishes:
        """A solver that completes the values of the columns."""
        solver = "minisat22" if self._sat_solver == "auto" else self._sat_solver
        wishes = Wishes(self._problem, solver, self._meter)
        wishes.make_exact()
        return wishes

    @cached_property
    def _form(self) -> RowForm:
        return RowForm(self._problem, self._meter)

    @cached_property
    def _completer(self) -> Completer:
        return Completer(self._form, lambda: self.wishes.oracle, self._supplier, self._meter)

    def form(self) -> Steps[RowForm]:
        for _ in self._lifting:
            yield None
        return self._form

    def _lift(self) -> Steps[None]:
        yield from self._form.build()

    def blocks(self) -> Steps[BlockSearch | None]:
        for _ in self._decomposing:
            yield Progress.GAINING
        self.may_have_blocks = self._blocks is not None
        return self._blocks

    def _decompose(self) -> Steps[None]:
        from explorer.engine.rows.blocks.decomposition import Decomposer
        from explorer.engine.rows.blocks.search import BlockSearch

        form, meter = self._form, self._meter
        yield None
        if parts := (yield from Decomposer(form, meter).run()):
            self._blocks = BlockSearch(form, parts, self._completer, self._random, meter)

    def by_blocks(self, aim: Aim, effort: float) -> Steps[None]:
        if blocks := (yield from self.blocks()):
            yield from blocks.burst(aim, effort)

    def by_neighbourhoods(self, aim: Aim) -> Steps[None]:
        from explorer.engine.rows.neighbourhoods import Neighbourhoods

        form = yield from self.form()
        if not self._neighbourhoods:
            self._neighbourhoods = Neighbourhoods(form, self._completer, self._random, self._meter)
        yield from self._neighbourhoods.run(aim)
