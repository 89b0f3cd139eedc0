"""An instance as WCNF text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, repeat

from explorer.formats.comments import SEPARATOR
from explorer.formats.family_comments import family_lines
from explorer.formats.sum_comments import SumComments
from explorer.text.plain import printable
from explorer.values.clauses import Clauses
from explorer.values.costs import format_cost
from explorer.values.instance import Instance


def wcnf_text(instance: Instance, old_format: bool = False) -> str:
    """The format of 2022, or the older one with a header; either with names, labels and sums.

    The newer format cannot declare variables, so a last hard clause that always holds keeps a
    highest variable that is unused. An instance with nothing in it needs the header.
    """
    count, clause_count = instance.variable_count, len(instance.hard) + len(instance.soft)
    old_format = old_format or not (count or clause_count)
    top = str(max(1, instance.total_units // 10**instance.decimals) + 1)
    lines = [_name_line(key, printable(name)) for key, name in sorted(instance.names.items())]
    lines += family_lines(instance)
    if instance.meaning.shown:
        lines.append(f"c p show {' '.join(map(str, instance.meaning.shown))} 0")
    if old_format:
        lines.append(f"p wcnf {count} {clause_count} {top}")
    definitions: Mapping[int, str] = dict.fromkeys(
        filter(None, [instance.meaning.first_definition]), ""
    )
    sums = SumComments(instance)
    remarks = {"helper-definitions": definitions, "label": instance.meaning.hard_labels}
    lines += _clause_lines(instance.hard, repeat(top if old_format else "h"), sums.hard, remarks)
    if not old_format and count > max(
        instance.hard.highest_variable, instance.soft.highest_variable
    ):
        lines.append(f"h {count} -{count} 0")
    units = instance.units.tolist()
    written = {each: format_cost(instance.amount(each)) for each in set(units)}
    lines += _clause_lines(instance.soft, map(written.__getitem__, units), sums.soft, sums.texts)
    return "\n".join([*lines, ""])


def _name_line(variable: int, name: str) -> str:
    """A name that starts like a separator needs a real one before it."""
    return f"c var {variable} {'= ' * bool(re.match(SEPARATOR + ' ', name))}{name}"


def _clause_lines(
    clauses: Clauses,
    weights: Iterator[str],
    comments: Mapping[int, Sequence[str]],
    remarks: Mapping[str, Mapping[int, str]],
) -> Iterator[str]:
    """`comments` are whole lines, and both they and the remarks go by the next clause's number."""
    before = {number: "".join(f"{line}\n" for line in lines) for number, lines in comments.items()}
    for kind, texts in remarks.items():
        written = {text: f"c {kind} {printable(text)}".rstrip() for text in set(texts.values())}
        for number, text in texts.items():
            before[number] = f"{before.get(number, '')}{written[text]}\n"
    first = 1
    for chunk in clauses.chunks():
        words = [f"{literal} " for literal in chunk.literals.tolist()]
        spans = zip(enumerate(pairwise(chunk.offsets.tolist()), first), weights, strict=False)
        yield "\n".join(
            f"{before.get(number, '')}{weight} {''.join(words[start:end])}0"
            for (number, (start, end)), weight in spans
        )
        first += len(chunk)
    yield from comments.get(first, ())
