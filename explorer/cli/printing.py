"""Solutions to standard output, in the format that was chosen."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.formats.results import TABLE_FORMATS, ResultWriter, SolutionSet
from explorer.values.frozen import frozen
from explorer.values.instance import Instance
from explorer.values.solution import Solution, VFormat

if TYPE_CHECKING:
    from explorer.formats.table_results import TableWriter


@frozen
class Printer:
    """An instance is None if the run ended before it was read."""

    console: Console
    run: HeadlessRun
    format: str
    v_format: VFormat
    v_lines: bool

    def writer(
        self, instance: Instance | None, notes: list[str], best: SolutionSet | None = None
    ) -> "ResultWriter | TableWriter":
        if self.format in TABLE_FORMATS:
            from explorer.formats.table_results import TableWriter

            return TableWriter(instance, self.format, notes, best)
        return ResultWriter(instance, self.format, self.v_format, notes, best, self.v_lines)

    def print_set(
        self,
        instance: Instance | None,
        best: SolutionSet | None,
        notes: list[str],
        cheapest: Sequence[Solution] = (),
    ) -> None:
        members = () if best is None else best.solutions
        if self.format == "html":
            self.report(instance, members, notes, best, cheapest)
            return
        writer = self.writer(instance, notes, best)
        self.console.write(writer.head())
        if best is None and self.format == "competition":
            self.console.write("s UNKNOWN\n")
        for number, member in enumerate(members, 1):
            self.console.write_soon(writer.add(number, member))
        self.console.write(writer.tail(exhausted=False))

    def report(
        self,
        instance: Instance | None,
        solutions: Sequence[Solution],
        notes: list[str],
        best: SolutionSet | None = None,
        cheapest: Sequence[Solution] = (),
    ) -> None:
        if instance is None:
            self.console.say(f"There is no report: {self.run.cut_short}.")
            return
        from explorer.report import html_report

        page = html_report(
            instance,
            solutions,
            notes=notes,
            diverse_set=best,
            bounds=self.run.answer.bounds,
            compared_with=cheapest,
        )
        self.console.write(page)
