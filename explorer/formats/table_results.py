"""Solutions as their tables: as text for people, or as CSV for a spreadsheet."""

import re
from collections.abc import Iterator, Sequence

from explorer.formats.front_results import cost_columns, point_costs
from explorer.formats.results import SolutionSet, csv_line, is_marked_unproven, merit_note
from explorer.formats.scope import is_about_groups, with_names
from explorer.text.plain import printable, spreadsheet_text
from explorer.text.tables import family_name, table_lines
from explorer.text.trade_offs import trade_text
from explorer.text.wishes import costed_text, figure, fold_changes
from explorer.values.costs import Cost, format_cost
from explorer.values.front import Front
from explorer.values.instance import Instance
from explorer.values.layout import Layout, layouts_of, require_families
from explorer.values.near import decisions_of
from explorer.values.solution import DiverseSet, Solution, table_of
from explorer.values.table import Table
from explorer.values.wishes import amount_at, given_up

_MOST_CHOSEN = 50
_NEGATIVE = re.compile(r"-[0-9]+(\.[0-9]+)?")


class TableWriter:
    """It is used as a `ResultWriter` is. `layout` replaces the usual one of its family."""

    def __init__(
        self,
        instance: Instance | None,
        format: str,
        notes: Sequence[str] = (),
        diverse_set: SolutionSet | None = None,
        layout: Layout | None = None,
    ) -> None:
        self._front = diverse_set if isinstance(diverse_set, Front) else None
        if instance and (self._front is None or format == "table-csv"):  # points can stand alone
            require_families(instance)
        self._layouts = layouts_of(instance, layout) if instance else []
        self._is_csv, self._set = format == "table-csv", diverse_set
        self._instance, self._notes = instance, with_names(notes, instance)
        self._notes += [] if diverse_set is None else [merit_note(diverse_set)]
        self._count = 0
        self._headed: Layout | None = None  # whose headings the last rows stand under

    def head(self) -> str:
        return "" if self._is_csv or not self._notes else f"{_sentences(self._notes)}\n"

    def add(self, rank: int | None, solution: Solution) -> Iterator[str]:
        self._count += 1
        tables = [table_of(solution, layout) for layout in self._layouts]
        if self._is_csv:
            proven = self._set.proven if isinstance(self._set, DiverseSet) else solution.proven
            start = [rank, format_cost(solution.cost), str(proven).lower()]
            start += [] if self._front is None else point_costs(self._front, solution)
            for table in tables:
                yield from self._csv_lines(start, solution.instance, table)
            return
        lines = [*[""] * (self._count > 1), self._heading(rank, solution)]
        for table in tables:
            lines += [
                "",
                *[family_name(solution.instance, table.layout.family)] * (len(tables) > 1),
            ]
            lines += table_lines(table)
        lines += [] if tables else ["", _chosen_line(solution)]
        yield "\n".join([*lines, "", *_cost_lines(solution), *self._step_on(rank, solution), ""])

    def tail(
        self, exhausted: bool, notes: Sequence[str] = (), lower_bound: Cost | None = None
    ) -> str:
        """The notes state the bound too."""
        notes = [*self._notes * self._is_csv, *with_names(notes, self._instance)]
        if not self._count and (exhausted or (self._set is not None and self._set.proven)):
            notes.append("there is no solution")
        elif exhausted:
            notes.append("no solution is left")
        gap = "\n" * bool(notes and self._count)
        if self._is_csv:
            return gap + "".join(csv_line(["note", spreadsheet_text(note)]) for note in notes)
        return gap + _sentences(notes)

    def _heading(self, rank: int | None, solution: Solution) -> str:
        noun = "Solution" if self._front is None else "Point"
        heading = f"{noun} {rank:,}" if rank else "A kept solution"
        heading += f": cost {figure(solution.cost)}"
        if self._front is not None or is_about_groups(solution.instance):
            costs = (
                f"{group}{':' * group[-1:].isdigit()} {figure(cost)}"  # not `objective 1 4`
                for group, cost in solution.costs.items()
            )
            heading += printable(f" ({', '.join(costs)})")
        return heading + ", unproven" * is_marked_unproven(solution, self._set)

    def _step_on(self, rank: int | None, solution: Solution) -> list[str]:
        """What the next point of a front buys."""
        if self._front is None or not rank or rank >= len(self._front.solutions):
            return []
        text = trade_text(solution, self._front.solutions[rank], self._front.groups)
        return [printable(f"To point {rank + 1:,}: {text}")]

    def _csv_lines(
        self, start: Sequence[object], instance: Instance, table: Table
    ) -> Iterator[str]:
        """With a single family, all solutions stand under one row of headings."""
        layout = table.layout
        if layout is not self._headed:
            which = f" of {family_name(instance, layout.family)}" * (len(self._layouts) > 1)
            headings = map(_safe, [f"row{which}", *layout.columns])
            groups = [] if self._front is None else cost_columns(self._front)
            yield "\n" * bool(self._headed)
            yield csv_line(["solution", "cost", "proven", *groups, *headings])
            self._headed = layout
        for row in table.shown_rows:
            yield csv_line([*start, *map(_safe, [layout.rows[row], *table.cells[row]])])
        if self._front is not None and not len(table.shown_rows):  # a point that chooses nothing
            yield csv_line(start)


def _safe(text: str) -> str:
    return text if _NEGATIVE.fullmatch(text) else spreadsheet_text(text)


def _sentences(notes: Sequence[str]) -> str:
    return "".join(f"Note: {printable(note)}\n" for note in notes)


def _chosen_line(solution: Solution) -> str:
    """What stands for the plan where the variables form no table."""
    own = decisions_of(solution.instance)
    chosen = own[solution.values[own - 1]]
    names = ", ".join(map(solution.instance.variable_name, chosen[:_MOST_CHOSEN].tolist()))
    rest = max(0, len(chosen) - _MOST_CHOSEN)
    return printable(f"True: {names or 'no variable'}" + f" and {rest:,} more" * bool(rest))


def _cost_lines(solution: Solution) -> Iterator[str]:
    instance = solution.instance
    lost, changes = fold_changes(given_up(instance, solution.falsified_mask))
    wishes, objectives = list[str](), list[str]()
    for number, units in zip(lost.numbers.tolist(), lost.units.tolist(), strict=True):
        amount, text = amount_at(instance, number), costed_text(lost, number, units)
        (objectives if amount and amount.is_objective else wishes).append(f"  {printable(text)}")
    wishes += [f"  {changes}"] * bool(changes)
    if objectives:
        yield from ["Objectives:", *objectives]
    if wishes or not objectives:
        yield from ["It gives up:" if wishes else "It gives up nothing.", *wishes]
