"""Good solutions for the ledger, from the improvers and from single SAT calls."""

from explorer.engine.anytime.aim import Aim, Point
from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Core, Model
from explorer.engine.top_k.ledger import Candidate, Ledger


class ListAim(Aim):
    """The problem's own cost, with what all strategies have found."""

    def __init__(self, ledger: Ledger, improvers: Improvers) -> None:
        super().__init__(improvers.weights, lambda values: ledger.given_up(ledger.offer(values)))
        self._ledger, self._unit, self._random = ledger, improvers.unit, improvers.random
        self._seen: Candidate | None = None

    @property
    def best(self) -> Point | None:
        if (cheapest := self._ledger.cheapest) and cheapest is not self._seen:
            self._seen = cheapest
            self.note(self._ledger.values(cheapest), self._ledger.given_up(cheapest))
        return self._best

    @property
    def wanted_below(self) -> int:
        return -((self._ledger.problem.offset - self._ledger.wanted_below) // self._unit)

    def start(self) -> Point | None:
        """Mostly the best. The rest of a list is to be found near its other solutions too."""
        ledger = self._ledger
        if ledger.listed or (ledger.in_hand and self._random.random() < 0.3):
            return self.any_known()
        return self.best

    def any_known(self) -> Point | None:
        ledger = self._ledger
        listed = ledger.listed[-20:]
        if not (count := len(listed) + len(ledger.in_hand)):
            return self.best
        place = int(self._random.integers(count)) - len(listed)
        chosen = listed[place] if place < 0 else ledger.in_hand[place]
        return self.point(ledger.values(chosen), ledger.given_up(chosen))


def take(ledger: Ledger, question: Steps[Model | Core | None]) -> Steps[None]:
    """The answer to a question about the hard clauses alone."""
    answer = yield from question
    if isinstance(answer, Model):
        ledger.offer(answer.values)
    elif answer:
        ledger.raise_floor(ledger.problem.beyond)
    yield None
