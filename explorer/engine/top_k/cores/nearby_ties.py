"""The next tie, sought among solutions that share a stretch of values with a known one.

Where a SAT call is hard, most of the difficulty is the same for every solution. Variables that
are numbered closely tend to belong together, as to one time step, so a known solution's values
for a stretch of them leave a small problem.
"""

from random import Random

import numpy as np

from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Model, Oracle
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import TIES


class NearbyTies:
    def __init__(self, ledger: Ledger, oracle: Oracle, random: Random) -> None:
        self._ledger, self._oracle, self._random = ledger, oracle, random
        self._share = 0.5  # of the variables; it settles between too tight and too hard

    def find(self, terms: list[int]) -> Steps[Model | None]:
        """A model in which the terms are true, if one is found."""
        ledger, random = self._ledger, self._random
        count = ledger.problem.variable_count
        for _ in range(TIES.nearby_attempts):
            values = ledger.values(random.choice(ledger.listed[-20:]))
            length = int(count * self._share * random.uniform(0.6, 1.3))
            first = random.choice([0, count - length, random.randint(0, count - length)])
            stretch = np.setdiff1d(np.arange(first, first + length) + 1, np.abs(terms), True)
            fixed = np.where(values[stretch - 1], stretch, -stretch)
            self._oracle.prefer_values(values)
            answer = yield from self._oracle.solve(
                terms, TIES.nearby_patience, guesses=fixed.tolist()
            )
            if isinstance(answer, Model):
                return answer
            self._share = min(0.75, self._share * (1.15 if answer is None else 0.93))
            yield None
        return None
