"""Keeping a SAT solver's blocking clauses up to date with the ledger's list."""

from explorer.engine.events import SolutionBlocked
from explorer.engine.portfolio import Steps
from explorer.engine.sat.blocking import Blocker
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.candidates import take
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import BLOCKING, SAT


class ListBlocker(Blocker):
    def __init__(self, wishes: Wishes, ledger: Ledger, trace: bool) -> None:
        super().__init__(wishes, ledger.min_distance)
        self._ledger, self._trace = ledger, trace
        self._blocked = 0

    @property
    def is_behind(self) -> bool:
        return self._blocked < len(self._ledger.listed)

    def catch_up(self) -> Steps[None]:
        """Block what has been listed since the last call."""
        while self.is_behind:
            candidate = self._ledger.listed[self._blocked]
            length = self.block(self._ledger.given_up(candidate), cheaper_are_known=True)
            self._blocked += 1
            if self._trace:
                yield SolutionBlocked(self._blocked, length)
            elif not self._blocked % BLOCKING.slice:
                yield None

    def cost_to_beat(self) -> Steps[int]:
        """Catch up, and say what cost a linear search should ask to get below."""
        ledger, may_tie = self._ledger, self.is_behind
        yield from self.catch_up()
        to_beat = min([ledger.ceiling, *(best.cost for best in ledger.pool[:1])])
        return min(to_beat, ledger.floor + ledger.problem.step) if may_tie else to_beat


def look_for_any(ledger: Ledger, wishes: Wishes) -> Steps[None]:
    """If no solution is left at any cost, one call shows what a rising bound would take long to."""
    if not ledger.pool:
        yield from take(ledger, wishes.oracle.solve(patience=SAT.glance))
