"""A list, a set or a front of solutions as competition output, JSON or CSV."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from explorer.formats.front_results import cost_columns, front_note, front_status, point_costs
from explorer.formats.scope import is_about_groups, scope_fields
from explorer.text.apart import what_sets_apart
from explorer.text.plain import printable, spreadsheet_text
from explorer.text.wishes import costed_text, wish_text
from explorer.values.costs import Cost, format_cost
from explorer.values.errors import UsageError
from explorer.values.findings import Spread
from explorer.values.front import Front
from explorer.values.groups import OTHER
from explorer.values.instance import Instance
from explorer.values.solution import DiverseSet, Solution, VFormat
from explorer.values.v_lines import v_line_pieces
from explorer.values.wishes import Share, amount_at, given_up, wishes_of

TABLE_FORMATS = {"table": ".txt", "table-csv": ".csv"}  # with the endings of their files
_COLUMNS = ("rank", "cost", "proven", "falsified", "v_line", "labels", "true_names", "notes")

SolutionSet = DiverseSet | Spread | Front


def results_text(
    instance: Instance,
    solutions: Sequence[Solution],
    format: str,
    v_format: VFormat = "literals",
    notes: Sequence[str] = (),
    ranks: Sequence[int | None] | None = None,
    exhausted: bool = False,
    diverse_set: SolutionSet | None = None,
) -> str:
    """`format` is competition, json or csv. Without `ranks`, the solutions count from 1.

    `exhausted` says it is proven that the list has no further solution. The members of a
    `diverse_set` are proven if the set is. It may also be a spread or a front.
    """
    writer = ResultWriter(instance, format, v_format, notes, diverse_set)
    pieces = [writer.head()]
    for rank, solution in zip(ranks or range(1, len(solutions) + 1), solutions, strict=True):
        pieces += writer.add(rank, solution)
    return "".join([*pieces, writer.tail(exhausted)])


class ResultWriter:
    """The same text bit by bit, each bit whole lines: `head`, `add` for each solution, `tail`.

    The instance is None if the run ended before it was read.
    """

    def __init__(
        self,
        instance: Instance | None,
        format: str,
        v_format: VFormat = "literals",
        notes: Sequence[str] = (),
        diverse_set: SolutionSet | None = None,
        v_lines: bool = True,
    ) -> None:
        if format not in ("competition", "json", "csv"):
            raise UsageError(f"the format must be competition, json or csv, not {format!r}")
        self._instance, self._format, self._v_format = instance, format, v_format
        self._set, self._v_lines = diverse_set, v_lines
        self._notes = list(notes)
        if diverse_set is not None and format != "json":
            self._notes.append(merit_note(diverse_set))
        self._apart: Sequence[str] = ()
        if isinstance(diverse_set, DiverseSet | Spread):
            self._apart = what_sets_apart(diverse_set.solutions)
        has_amounts = instance is not None and instance.meaning.amounts
        self._columns = [*_COLUMNS, "wishes"] if has_amounts else [*_COLUMNS]
        if isinstance(diverse_set, Front):
            self._columns[3:3] = cost_columns(diverse_set)
        self._count = 0
        self._held: dict[str, object] = {}  # a row waits, because the last one ends differently

    def head(self) -> str:
        if self._format == "csv":
            return csv_line(self._columns)
        if self._format == "json":
            fields = [*json_fields(summary_of(self._instance, self._set)), '"solutions": [']
            return "{\n  " + ",\n  ".join(fields) + "\n"
        status = f"s {_status(self._set)}\n" if isinstance(self._set, DiverseSet | Spread) else ""
        return comment_lines(self._notes) + status

    def add(self, rank: int | None, solution: Solution) -> Iterator[str]:
        apart = self._apart[self._count] if self._apart else ""
        self._count += 1
        if self._format != "competition":
            if self._held:
                yield self._row(self._notes, ",")
            self._held = _record(rank, solution, self._v_format, self._set)
            self._held |= {"apart": apart} if apart else {}
            if isinstance(self._set, Front) and self._format == "csv":
                costs = point_costs(self._set, solution)
                self._held.update(zip(cost_columns(self._set), costs, strict=True))
            return
        is_unproven = is_marked_unproven(solution, self._set)
        if isinstance(self._set, Front):
            yield f"c point {rank or '-'} costs {' '.join(point_costs(self._set, solution))}\n"
        else:
            place, mark = "rank" if self._set is None else "member", " unproven" * is_unproven
            yield f"c {place} {rank or '-'} cost {format_cost(solution.cost)}{mark}\n"
        if self._v_lines:
            yield from v_line_pieces(solution.instance, solution.values, self._v_format)
            yield "\n"
        if isinstance(self._set, Front) and is_unproven:  # only numbers follow `costs`
            yield "c unproven: a better solution may exist\n"
        yield from wish_lines(solution)
        if apart:
            yield comment_lines([f"apart: {apart}"])

    def tail(
        self, exhausted: bool, notes: Sequence[str] = (), lower_bound: Cost | None = None
    ) -> str:
        """`notes` are those that are known only at the end. They state the bound too."""
        if self._format == "competition" and isinstance(self._set, Front):
            return comment_lines(notes) + f"s {front_status(self._set)}\n"
        if self._format == "competition":
            ending = "v\n" if self._count else "s UNSATISFIABLE\nv\n"
            return comment_lines(notes) + (ending if exhausted and self._set is None else "")
        notes = [*self._notes, *notes]
        if self._format == "json":
            last: dict[str, object] = {"exhausted": exhausted} if self._set is None else {}
            last |= {} if lower_bound is None else {"lower_bound": lower_bound}
            last["notes"] = notes
            row = self._row(notes) if self._held else ""
            return f"{row}  ],\n  " + ",\n  ".join(json_fields(last)) + "\n}\n"
        if not self._count and (exhausted or (self._set is not None and self._set.proven)):
            notes.append("there is no solution")
        elif exhausted:
            notes.append("no solution is left")
        return self._row(notes) if self._held or notes else ""

    def _row(self, notes: Sequence[str], comma: str = "") -> str:
        if self._format == "json":
            return f"    {{{', '.join(json_fields(self._held))}}}{comma}\n"
        # The notes are on every row, so that sorting and filtering cannot part them from it.
        cells = self._held | {"notes": [*notes, *filter(None, [self._held.get("apart")])]}
        if isinstance(wishes := cells.get("wishes"), list):
            cells["wishes"] = [wish["text"] for wish in wishes]
        return csv_line(_cell(cells.get(column)) for column in self._columns)


def csv_line(cells: Iterable[object]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()


def comment_lines(notes: Sequence[str]) -> str:
    return "".join(f"c {printable(note)}\n" for note in notes)


def is_marked_unproven(solution: Solution, best: SolutionSet | None) -> bool:
    return best.provisional if isinstance(best, DiverseSet | Spread) else not solution.proven


def merit_note(best: SolutionSet) -> str:
    if isinstance(best, Front):
        return front_note(best)
    if isinstance(best, Spread):
        merit = f"least distance {best.distance}"
    else:
        merit = f"coverage {format_cost(best.coverage)} total {format_cost(best.total)}"
    proof = "proven" if best.proven else "unproven"
    return f"{merit} upper bound {format_cost(best.upper_bound)} {proof}"


def _status(best: DiverseSet | Spread) -> str:
    if best.solutions:
        return "OPTIMUM FOUND" if best.proven else "SATISFIABLE"
    return "UNSATISFIABLE" if best.proven else "UNKNOWN"


def _record(
    rank: int | None, solution: Solution, v_format: VFormat, diverse_set: SolutionSet | None
) -> dict[str, object]:
    instance, falsified = solution.instance, solution.falsified
    named = np.array(sorted(instance.names), np.int64)
    lost = given_up(instance, solution.falsified_mask)
    record: dict[str, object] = {
        "rank": rank,
        "cost": solution.cost,
        "proven": diverse_set.proven if isinstance(diverse_set, DiverseSet) else solution.proven,
        "falsified": falsified,
        "v_line": solution.v_line(v_format),
        "labels": [
            instance.labels[each] for each in lost.numbers.tolist() if each in instance.labels
        ],
        "true_names": [instance.names[key] for key in named[solution.values[named - 1]].tolist()],
    }
    if instance.meaning.amounts:
        record["wishes"] = wish_records(lost)
    if instance.meaning.amounts or isinstance(diverse_set, Front) or is_about_groups(instance):
        record["costs"] = solution.costs
    return record


def wish_lines(solution: Solution) -> Iterator[str]:
    """Comments on what makes up its cost, where groups matter or amounts hide that in helpers.

    An objective that stands alone is the cost, so it gets none.
    """
    instance = solution.instance
    if is_about_groups(instance):
        yield comment_lines([f"by group: {group_costs_text(solution)}"])
    wishes = wishes_of(instance)
    if wishes.amounts and not len(wishes.numbers) == len(wishes.objectives) == 1:
        lost = given_up(instance, solution.falsified_mask)
        for number, units in zip(lost.numbers.tolist(), lost.units.tolist(), strict=True):
            amount, text = amount_at(instance, number), costed_text(lost, number, units)
            kind = "objective" if amount and amount.is_objective else "wish"
            yield comment_lines([f"{kind} {number} {text}"])


def group_costs_text(solution: Solution) -> str:
    return ", ".join(f"{group} {format_cost(cost)}" for group, cost in solution.costs.items())


def wish_records(share: Share) -> list[dict[str, object]]:
    """Of one solution's wishes, or of those that a backbone settles."""
    instance, records = share.instance, list[dict[str, object]]()
    for number, units in zip(share.numbers.tolist(), share.units.tolist(), strict=True):
        amount = amount_at(instance, number)
        records.append(
            {
                "number": number,
                "label": instance.labels.get(number),
                "group": instance.meaning.groups.get(number, OTHER),
                "kind": amount.kind if amount else "plain",
                "amount": amount.of(*share.sides) if amount else None,
                "cost": instance.amount(0 if share.measure == "none" else units),
                "text": wish_text(instance, number, share.sides),
            }
        )
    return records


def json_fields(record: Mapping[str, object]) -> Iterator[str]:
    for key, value in record.items():
        yield f"{json.dumps(key)}: {_json(value)}"


def _json(value: object) -> str:
    """The json module would round a decimal, or quote it."""
    match value:
        case Decimal():
            return format_cost(value)
        case Fraction():
            return f'"{value}"'
        case dict():
            return f"{{{', '.join(json_fields(value))}}}"
        case [dict(), *_]:
            return f"[{', '.join(map(_json, value))}]"
    return json.dumps(value)


def summary_of(instance: Instance | None, best: SolutionSet | None) -> dict[str, object]:
    earlier = instance.meaning.earlier if instance else None
    summary: dict[str, object] = {
        "instance": instance and instance.title,
        "variables": instance and instance.variable_count,
        "hard_clauses": instance and len(instance.hard) - len(instance.assumed),
        "soft_clauses": instance and len(instance.soft) - (0 if earlier is None else len(earlier)),
    }
    summary |= scope_fields(instance) if instance else {}
    if isinstance(best, Front):
        summary |= {"status": front_status(best), "groups": best.groups, "proven": best.proven}
        summary["is_full"] = best.is_full
    elif isinstance(best, Spread):
        summary |= {"status": _status(best), "distance": best.distance}
        summary |= {"upper_bound": best.upper_bound, "proven": best.proven}
        summary["needed_within"] = best.needed_within
    elif best is not None:
        summary |= {"status": _status(best), "coverage": best.coverage, "total": best.total}
        summary |= {"upper_bound": best.upper_bound, "proven": best.proven}
        summary["saturated"] = best.saturated
    return summary


def _cell(value: object) -> object:
    match value:
        case bool():
            return str(value).lower()
        case Decimal():
            return format_cost(value)
        case tuple():
            return " ".join(map(str, value))
        case list():
            return spreadsheet_text("; ".join(value))
    return value


def json_object(fields: Mapping[str, object]) -> str:
    return "{\n  " + ",\n  ".join(json_fields(fields)) + "\n}\n"
