"""`maxsat-explorer solve`: one optimum, with ever better solutions on the way."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from itertools import chain
from typing import Any

import click

from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.cli.options import check_pmodel, search_options, settings_from
from explorer.cli.restricting import restriction_options
from explorer.cli.running import BAD_USAGE
from explorer.engine.requests import OptimumRequest
from explorer.formats.results import TABLE_FORMATS, comment_lines, group_costs_text, wish_lines
from explorer.formats.scope import scope_notes
from explorer.values.arguments import require_choice
from explorer.values.costs import format_cost
from explorer.values.restriction import Restriction
from explorer.values.settings import TOP_K_ALGORITHMS
from explorer.values.solution import Solution
from explorer.values.v_lines import v_line_pieces

_EXIT_CODES = {"OPTIMUM FOUND": 30, "UNSATISFIABLE": 20, "SATISFIABLE": 10, "UNKNOWN": 0}
_EPILOG = """\b
Examples:
  maxsat-explorer solve plan.wcnf --time-limit 60
  maxsat-explorer solve plan.wcnf --algorithm linear --card bail --comp 0
"""


@click.command(epilog=_EPILOG)
@click.argument("file")
@restriction_options()
@click.option(
    "--format",
    type=click.Choice(["competition", *TABLE_FORMATS], case_sensitive=False),
    default="competition",
    metavar="NAME",
    help="competition (default), table or table-csv.",
)
@search_options(f"{', '.join(TOP_K_ALGORITHMS)}.")
@click.pass_obj
def command(
    console: Console,
    /,
    file: str,
    restriction: Restriction,
    format: str,
    time_limit: float | None,
    v_format: str,
    pmodel: int,
    **search: Any,
) -> int:
    """Find one optimum, printing an o-line for each improvement, then an s-line and a v-line.

    The time limit, SIGTERM and Ctrl-C give the best solution so far. The exit code is 30 for an
    optimum, 20 for unsatisfiable, 10 for an unproven solution and 0 for none.
    """
    settings = settings_from(**search)
    require_choice("--algorithm", settings.algorithm, TOP_K_ALGORITHMS)
    check_pmodel(pmodel, format)
    run = HeadlessRun(console, time_limit)
    instance = run.read(file, restriction)
    tables = None
    if format in TABLE_FORMATS:
        from explorer.formats.table_results import TableWriter

        tables = TableWriter(instance, format, scope_notes(instance))
    status, best = "UNKNOWN", None
    if instance:
        console.write(tables.head() if tables else comment_lines(scope_notes(instance)))
        request = OptimumRequest(instance, settings)
        status, best = _improve(None if tables else console, run, request)
    if run.exit_code == BAD_USAGE and best is None:
        return BAD_USAGE
    notes = [*run.why_none(instance, settings), *filter(None, [run.cut_short])]
    if tables:
        if best:
            console.write(tables.add(1, replace(best, proven=status == "OPTIMUM FOUND")))
        console.write(tables.tail(status == "UNSATISFIABLE", notes))
        return _EXIT_CODES[status] or run.exit_code
    if best:
        console.write(wish_lines(best))
    console.write(comment_lines(notes))
    lines: Iterable[str] = [f"s {status}\n"]
    if best and pmodel:
        lines = chain(lines, v_line_pieces(best.instance, best.values, v_format), ["\n"])
    console.write(lines)
    return _EXIT_CODES[status] or run.exit_code


def _improve(
    console: Console | None, run: HeadlessRun, request: OptimumRequest
) -> tuple[str, Solution | None]:
    """The console, if there is one, gets the o-lines.

    Under `first` a better solution may cost more. As o-lines only fall, just the last one gets one.
    """
    best: Solution | None = None
    may_rise = bool(request.instance.first)
    with closing(run.follow(request)) as answers:
        for answer in answers:
            if not (found := answer.best) or found is best:
                continue
            if may_rise:
                if console and (best is None or found.costs != best.costs):
                    console.write(comment_lines([f"in hand: {group_costs_text(found)}"]))
                best = found
            elif best is None or found.units < best.units:
                best = found
                if console:
                    console.write(f"o {format_cost(best.cost)}\n")
    if console and best and may_rise:
        console.write(f"o {format_cost(best.cost)}\n")
    if run.answer.count:
        return "OPTIMUM FOUND", best
    return "SATISFIABLE" if best else "UNSATISFIABLE" if run.answer.ending else "UNKNOWN", best
