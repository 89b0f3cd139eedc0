"""The move of the SAT-based local searches: grant one more wish, and keep what can be kept.

The solver starts from the old values, so its answer is nearby, and it repairs however many hard
clauses the change breaks. That makes few moves, but finds them where flips find none.
"""

from __future__ import annotations  # or they would load `np.random` at start-up

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Core, Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.tuning import DIVERSE
from explorer.values.clauses import Bools, Integers


class Exchanger:
    def __init__(self, random: np.random.Generator) -> None:
        self._random = random
        self._patience = float(DIVERSE.exchange_patience)
        self.refuted = False  # whether the last move showed that its wish cannot be granted

    def grant(
        self, wishes: Wishes, wish: int, stakes: Integers, granted: Bools, start: Bools | None
    ) -> Steps[Model | None]:
        """A model with the wish, if one is found. `stakes` is what each is worth."""
        oracle, random, forced = wishes.oracle, self._random, int(wishes.literals[wish])
        if start is not None:
            oracle.prefer_values(start)
        oracle.prefer(wishes.preferred(stakes > 0))
        # Half of the moves insist on nothing else, and only lean towards the other wishes.
        held = np.flatnonzero(granted & (stakes > 0) & (random.random() < 0.5))
        held = held[np.argsort(-stakes[held] * random.uniform(1, 1.5, len(held)))]
        kept = dict.fromkeys([forced, *wishes.literals[held].tolist()])
        rank = {literal: position for position, literal in enumerate(kept)}
        oracle.meter.charge(prices.evaluation(len(stakes)) + prices.ELEMENT_SORTED * len(held))
        for _ in range(DIVERSE.exchange_cores):
            answer = yield from oracle.solve(list(kept), int(self._patience))
            self.refuted = False
            if answer is None:
                self._patience *= 1.03
            if not isinstance(answer, Core):
                return answer
            least = max(answer.literals, key=rank.__getitem__, default=forced)
            if least == forced:
                self.refuted = True
                break
            del kept[least]
        return None
