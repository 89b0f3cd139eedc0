"""An explanation in words, the same in every front end."""

from collections.abc import Iterator

from explorer.text.clause_names import rule_text
from explorer.text.plain import printable
from explorer.values.rules import Explanation


def these_rules(count: int) -> str:
    return "this rule" if count == 1 else f"these {count:,} rules"


def conflict_heading(trouble: Explanation) -> str:
    count = len(trouble.conflict)
    heading = f"Conflict: {these_rules(count)} cannot hold{' together' * (count != 1)}"
    return heading + ("" if trouble.minimal else " (not yet minimal)")


def repair_heading(trouble: Explanation) -> str:
    if not trouble.repair:
        return "No repair is known yet"
    return f"Repair: without {these_rules(len(trouble.repair))}, the others hold"


def explanation_lines(trouble: Explanation) -> Iterator[str]:
    if trouble.cap_conflict:
        first, *rest = map(printable, trouble.cap_conflict.lines)
        yield from [f"Conflict: {first}", *(f"  {line}" for line in rest)]
        return
    for heading, rules in ((conflict_heading, trouble.conflict), (repair_heading, trouble.repair)):
        yield heading(trouble)
        for rule in rules:
            line = f" (line {rule.line})" if rule.label and rule.line else ""
            yield printable(f"  {rule_text(trouble.instance, rule)}{line}")
