"""Top-k by branch and bound, for small dense instances, where cores are many and large.

One pass finds every solution cheaper than the k-th best in hand, and so proves them all at once.
"""

from collections.abc import Callable

from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.trees import Tree

_TRIAL = 0.7  # work before its progress is judged
_PROMISING = 2000  # work in all, by an estimate that errs on the high side


def run(ledger: Ledger, new_tree: Callable[[], Tree], meter: Meter, top: int) -> Steps[None]:
    """Until the floor has reached `top`."""
    while ledger.floor < top:
        tree, horizon, cutoff = new_tree(), ledger.horizon, min(top, ledger.ceiling)
        while ledger.floor < cutoff and len(ledger.listed) < horizon:
            cutoff, work = min(cutoff, ledger.cutoff(horizon)), tree.work
            outcome = tree.advance(cutoff)
            meter.charge(tree.work - work)
            if outcome is True:
                ledger.raise_floor(cutoff)
            elif outcome is not False:
                ledger.offer(outcome, keep_below=cutoff)
            if tree.work < _TRIAL:
                yield Progress.OPEN
            else:
                is_promising = tree.work < _PROMISING * tree.share_done()
                yield Progress.GAINING if is_promising else Progress.STALLED
        yield None
