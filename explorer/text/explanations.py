"""The headings of an explanation, the same in every front end."""

from explorer.values.rules import Explanation


def conflict_heading(trouble: Explanation) -> str:
    count = len(trouble.conflict)
    rules = "this rule cannot hold" if count == 1 else f"these {count:,} rules cannot hold together"
    return f"Conflict: {rules}" + ("" if trouble.minimal else " (not yet minimal)")


def repair_heading(trouble: Explanation) -> str:
    if not (count := len(trouble.repair)):
        return "No repair is known yet"
    rules = "this rule" if count == 1 else f"these {count:,} rules"
    return f"Repair: without {rules}, the others hold"
