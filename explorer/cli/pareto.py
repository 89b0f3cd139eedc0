"""`maxsat-explorer pareto`: the trade-offs among groups of wishes."""

from collections import deque

import click

from explorer.cli import options
from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.cli.printing import Printer
from explorer.cli.restricting import restriction_options
from explorer.cli.running import BAD_USAGE
from explorer.engine.requests import FrontRequest
from explorer.formats.scope import scope_notes
from explorer.values.front import Front
from explorer.values.groups import front_groups
from explorer.values.layout import require_families
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from explorer.values.solution import VFormat

_EPILOG = """\b
Examples:
  maxsat-explorer pareto ward --format table
  maxsat-explorer pareto plan.wcnf --groups cover,requests --time-limit 60
  maxsat-explorer pareto plan.wcnf --near last-week.json --groups changes,cover
"""


@click.command(epilog=_EPILOG)
@click.argument("file")
@click.option(
    "--groups",
    multiple=True,
    metavar="A,B",
    help="The groups to trade against each other (default all). The others only break ties.",
)
@restriction_options()
@options.format_option
@options.time_limit_option
@options.v_format_option
@options.pmodel_option
@options.seed_option
@options.sat_solver_option
@click.pass_obj
def command(
    console: Console,
    /,
    file: str,
    groups: tuple[str, ...],
    restriction: Restriction,
    format: str,
    time_limit: float | None,
    v_format: VFormat,
    pmodel: int,
    seed: int,
    sat_solver: str,
) -> int:
    """Find the front: the solutions in which no group can cost less unless another costs more.

    It is printed when it is complete. The time limit, SIGTERM and Ctrl-C give the best points in
    hand, none of which beats another.
    """
    options.check_pmodel(pmodel, format)
    settings, run = Settings(sat_solver=sat_solver, seed=seed), HeadlessRun(console, time_limit)
    instance, front = run.read(file, restriction), Front(())
    if instance:
        request = FrontRequest(instance, front_groups(instance, groups or None), settings)
        if format == "table-csv":
            require_families(instance)  # before the search, which may be long
        deque(run.follow(request), maxlen=0)
        front = run.answer.front(request.groups)
    if run.exit_code == BAD_USAGE and not front:
        return BAD_USAGE
    notes = [*scope_notes(instance), *filter(None, [run.cut_short])]
    notes += run.why_none(instance, settings)
    Printer(console, run, format, v_format, bool(pmodel)).print_set(instance, front, notes)
    return run.exit_code
