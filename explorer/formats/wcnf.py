"""An instance as WCNF text."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat

from explorer.formats.comments import SEPARATOR
from explorer.text.plain import printable
from explorer.values.clauses import Clauses
from explorer.values.costs import format_cost
from explorer.values.instance import Instance


def wcnf_text(instance: Instance, old_format: bool = False) -> str:
    """The format of 2022, or the older one with a header; either with names and labels.

    The newer format cannot declare variables, so a last hard clause that always holds keeps a
    highest variable that is unused. An instance with nothing in it needs the header.
    """
    count, clause_count = instance.variable_count, len(instance.hard) + len(instance.soft)
    old_format = old_format or not (count or clause_count)
    top = str(max(1, instance.total_units // 10**instance.decimals) + 1)
    lines = [_name_line(key, printable(name)) for key, name in sorted(instance.names.items())]
    if instance.meaning.shown:
        lines.append(f"c p show {' '.join(map(str, instance.meaning.shown))} 0")
    if old_format:
        lines.append(f"p wcnf {count} {clause_count} {top}")
    definitions: Mapping[int, str] = dict.fromkeys(
        filter(None, [instance.meaning.first_definition]), ""
    )
    remarks = {"helper-definitions": definitions, "label": instance.meaning.hard_labels}
    lines += _clause_lines(instance.hard, repeat(top if old_format else "h"), remarks)
    if not old_format and count > max(
        instance.hard.highest_variable, instance.soft.highest_variable
    ):
        lines.append(f"h {count} -{count} 0")
    units = instance.units.tolist()
    written = {each: format_cost(instance.amount(each)) for each in set(units)}
    remarks = {
        "group": instance.meaning.groups,
        "wish": instance.meaning.formulas,
        "label": instance.labels,
    }
    lines += _clause_lines(instance.soft, map(written.__getitem__, units), remarks)
    return "\n".join([*lines, ""])


def _name_line(variable: int, name: str) -> str:
    """A name that starts like a separator needs a real one before it."""
    return f"c var {variable} {'= ' * bool(re.match(SEPARATOR + ' ', name))}{name}"


def _clause_lines(
    clauses: Clauses, weights: Iterable[str], remarks: Mapping[str, Mapping[int, str]]
) -> Iterator[str]:
    remarks = {kind: texts for kind, texts in remarks.items() if texts}
    for number, (clause, weight) in enumerate(zip(clauses, weights, strict=False), 1):
        for kind, texts in remarks.items():
            if number in texts:
                yield f"c {kind} {printable(texts[number])}".rstrip()
        yield " ".join([weight, *map(str, clause), "0"])
