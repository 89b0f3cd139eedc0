"""What the tree searches have in common."""

from explorer.engine.compiler.language import Int64Rows, Int64s

PAUSED, FOUND, DONE = range(3)  # what a call returns
DEPTH, ASSIGNED, LEVEL, STATE = range(4)  # the first counts of a tree over variables


def share_done(open_branches: Int64Rows, counts: Int64s) -> float:
    """How much of such a tree is behind, if two branches were always equally large."""
    levels = [*open_branches[: counts[DEPTH], LEVEL].tolist(), int(counts[LEVEL])]
    return float(1 - sum(0.5**level for level in levels))
