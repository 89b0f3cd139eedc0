"""Top-k by branch and bound, for small dense instances, where cores are many and large.

One pass finds every solution cheaper than the k-th best in hand, and so proves them all at once.
"""

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels.probing import new_probe
from explorer.engine.kernels.reduced_formula import TICKS, new_reduced
from explorer.engine.kernels.tree_search import DONE, FOUND, new_tree, search, share_done
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.top_k.ledger import Ledger
from explorer.values.errors import UsageError

_MOST_VARIABLES = 2000  # its memory grows with their square
_TICKS_PER_SLICE = 6_000_000
_TRIAL = 0.5  # work before its progress is judged
_PROMISING = 2000  # work in all, by an estimate that errs on the high side


class BranchAndBound:
    def __init__(self, ledger: Ledger, meter: Meter) -> None:
        self._ledger, self._meter = ledger, meter
        # Even with every hard clause falsified, the weight must fit in 63 bits.
        self._plain = PlainForm(ledger.problem, total=(1 << 58) // (ledger.problem.size + 16))
        if (count := self._plain.formula.variable_count) > _MOST_VARIABLES:
            raise UsageError(
                f"branch and bound takes at most {_MOST_VARIABLES:,} variables, "
                f"and this instance has {count:,}"
            )

    def run(self) -> Steps[None]:
        while True:
            yield from self._one_pass()
            yield None

    def _one_pass(self) -> Steps[None]:
        ledger, plain, formula = self._ledger, self._plain, self._plain.formula
        reduced, tree = new_reduced(formula), new_tree(formula)
        state = formula, reduced, new_probe(formula), tree
        go_on = compiled(search)
        horizon, cutoff = ledger.horizon, ledger.ceiling
        while ledger.floor < cutoff and len(ledger.listed) < horizon:
            cutoff, ticks = min(cutoff, ledger.cutoff(horizon)), int(reduced.totals[TICKS])
            status = go_on(*state, plain.weight_below(cutoff), _TICKS_PER_SLICE)
            self._meter.charge(prices.BRANCHING_TICK, int(reduced.totals[TICKS]) - ticks)
            if status == FOUND:
                ledger.offer(plain.to_problem(reduced.values), keep_below=cutoff)
            elif status == DONE:
                ledger.raise_floor(cutoff)
            work = prices.BRANCHING_TICK * int(reduced.totals[TICKS])
            if work < _TRIAL:
                yield Progress.OPEN
            else:
                yield Progress.GAINING if work < _PROMISING * share_done(tree) else Progress.STALLED
