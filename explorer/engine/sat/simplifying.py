"""Clauses without the variables that CaDiCaL can resolve away, and the way back for their models.

The frozen variables can take the same values together as before, so no falsified set is lost.
Eén and Biere, SAT 2005.
"""

from pysat.process import Processor

from explorer.values.clauses import Clauses, Integers


class Simplified:
    def __init__(self, clauses: Clauses, frozen: Integers) -> None:
        self._highest = clauses.highest_variable
        self._processor = Processor(bootstrap_with=list(clauses))
        freeze = frozen[frozen <= self._highest].tolist()
        result = self._processor.process(probe=False, probehbr=False, vivify=False, freeze=freeze)
        self.clauses = Clauses.from_lists(result.clauses if result.status else [[]])

    def restore(self, model: list[int]) -> list[int]:
        """A model of the original clauses that agrees in the frozen and in all later variables."""
        unseen = range(-len(model) - 1, -self._highest - 1, -1)
        restored: list[int] = self._processor.restore([*model[: self._highest], *unseen])
        return restored + model[self._highest :]
