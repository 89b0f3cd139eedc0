"""The question that an output says it answers, from the notes of `formats/scope.py`."""

import re
from dataclasses import replace

from explorer.evaluation.claims import stated
from explorer.formats.solver_output import SolverOutput
from explorer.text.plain import printable
from explorer.values.errors import UsageError
from explorer.values.groups import group_members
from explorer.values.instance import Instance
from explorer.values.restriction import Restriction


def as_stated(given: Restriction, output: SolverOutput, instance: Instance) -> Restriction:
    """What the caller has not given is taken from this tool's own first comments."""
    if stated(output, r"the front (?:of .* )?is (?:in)?complete.*"):
        raise UsageError("OUTPUT is a front, which verify cannot check")
    groups = {" ".join(printable(name).split()): name for name in group_members(instance)}

    def all_stated(pattern: str) -> list[re.Match[str]]:
        matches = (re.fullmatch(pattern, line.words) for line in output.first_comments)
        return [*filter(None, matches)]

    over = stated(output, r"over (.*) \([\d,]+ variables?\)")
    assume = stated(output, r"assuming ((?:-?\d+ ?)++)")
    caps = all_stated(r"cap: (.*) at most (-?[\d.]+)")
    first = all_stated(r"(?:first|then): (.*) at its least")
    said = {
        "over": over and over[1],
        "assume": assume and assume[1],
        "caps": {groups.get(each[1], each[1]): each[2] for each in caps},
        "first": [groups.get(each[1], each[1]) for each in first],
    }
    parts = {name: part for name, part in said.items() if part and getattr(given, name) is None}
    if near := stated(output, r"near an earlier solution: a change costs ([\d.]+), in .*"):
        if given.near is None:
            raise UsageError("OUTPUT is near an earlier solution: give that too, with --near FILE")
        if given.near_weight == Restriction.near_weight:
            parts["near_weight"] = near[1]
    return replace(given, **parts)
