"""`maxsat-explorer FILE`: the terminal explorer, or with K a list on standard output."""

import sys
from typing import Any

import click
from click.core import ParameterSource

from explorer.cli.batch import Batch
from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.cli.options import count_option, positive_option, search_options, settings_from
from explorer.engine.requests import (
    DEFAULT_SECONDS,
    DIVERSE_ALGORITHMS,
    TOP_K_ALGORITHMS,
    Within,
    require_choice,
)
from explorer.formats.samples import samples
from explorer.values.errors import UsageError
from explorer.values.solution import VFormat

_HEADLESS_ONLY = ("format", "v_format", "pmodel", "time_limit", "work_limit", "unproven")
_EPILOG = """\b
Other commands, each with its own --help:
  solve FILE           one optimum, anytime
  verify FILE OUTPUT   check any solver's output
  evaluate FOLDER      run and score solvers over a folder
  convert IN OUT       write an instance as other solvers need it
  samples              list the instances that open by name
  prepare              compile the search kernels now

\b
Examples:
  maxsat-explorer timetable
  maxsat-explorer plan.wcnf.xz --batch 50 --time-limit 60
  maxsat-explorer plan.wcnf --batch 10 --unproven
  maxsat-explorer plan.wcnf --batch 100 --within 0 --format csv
  maxsat-explorer plan.wcnf --batch 5 --diverse --format html > report.html
"""


@click.command(epilog=_EPILOG)
@click.argument("file", required=False)
@click.argument("k", type=int, required=False)
@count_option("--batch", metavar="K", help="Print the K cheapest solutions. Same as FILE K.")
@click.option("--diverse", is_flag=True, help="K solutions that cover the most weight together.")
@count_option(
    "--min-distance", metavar="D", help="Falsified sets differ in at least D soft clauses."
)
@click.option("--within", metavar="N|N%", help="Only costs at most this far above the optimum.")
@click.option(
    "--unproven", is_flag=True, help="When time is up, fill the list with the best in hand."
)
@click.option(
    "--format",
    type=click.Choice(["competition", "json", "csv", "html"], case_sensitive=False),
    default="competition",
    metavar="NAME",
    help="competition (default), json, csv or html.",
)
@positive_option(
    "--work-limit",
    metavar="W",
    help="Stop --diverse after W units of work, each about a second: repeatable, unlike a time.",
)
@search_options(f"{', '.join(TOP_K_ALGORITHMS)}. With --diverse: {', '.join(DIVERSE_ALGORITHMS)}.")
@click.version_option(
    None, "--version", package_name="maxsat-explorer", message="%(prog)s %(version)s"
)
@click.pass_obj
def command(
    console: Console,
    /,
    file: str | None,
    k: int | None,
    batch: int | None,
    diverse: bool,
    min_distance: int | None,
    within: str | None,
    unproven: bool,
    format: str,
    work_limit: float | None,
    time_limit: float | None,
    v_format: VFormat,
    pmodel: int,
    **search: Any,
) -> int:
    """Explore the good solutions of a MaxSAT instance.

    FILE is a WCNF, CNF or DIMACS graph file, compressed or not, or a sample's name. Without K it
    opens in the terminal explorer, as does a saved exploration. With K the solutions go to
    standard output, and FILE may be - for standard input. --diverse and --unproven have 10 seconds
    by default.
    """
    if k is not None and batch not in (None, k):
        raise UsageError(f"K is given twice, as {k} and as --batch {batch}")
    k = batch if k is None else k
    settings = settings_from(**search, default_jobs=2 if k is None else 1)
    margin = None if within is None else Within.parse(within)
    if diverse and min_distance is not None:
        raise UsageError("--min-distance and --diverse are two ways to get variety: choose one")
    if diverse and (search["card"] or search["comp"] is not None):
        raise UsageError("--card and --comp belong to the linear search, not to --diverse")
    if diverse:
        require_choice("with --diverse, --algorithm", settings.algorithm, DIVERSE_ALGORITHMS)
    else:
        require_choice("without --diverse, --algorithm", settings.algorithm, TOP_K_ALGORITHMS)
    if k is None:
        _require_terminal(file)
        from explorer import tui

        console.stop.release()
        tui.run(file, settings, min_distance or 1, margin, diverse)
        return 0
    if file is None:
        raise UsageError("--batch needs a FILE: a path, a sample's name, or - for standard input")
    if k < 1:
        raise UsageError(f"K must be at least 1, not {k}")
    if work_limit is not None and not diverse:
        raise UsageError("--work-limit belongs to --diverse")
    if not pmodel and format != "competition":
        raise UsageError("--pmodel 0 belongs to --format competition")
    if (diverse or unproven) and time_limit is None and work_limit is None:
        time_limit = DEFAULT_SECONDS
    run = HeadlessRun(console, time_limit)
    job = Batch(console, run, k, settings, margin, format, v_format, bool(pmodel), unproven)
    return job.diverse(file, work_limit) if diverse else job.top_k(file, min_distance or 1)


def _require_terminal(file: str | None) -> None:
    context = click.get_current_context()
    for name in _HEADLESS_ONLY:
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise UsageError(f"--{name.replace('_', '-')} needs --batch K")
    if file == "-":
        raise UsageError("the terminal explorer cannot read standard input; add --batch K")
    if all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stdout)):
        return
    advice = "the explorer needs a terminal; to print solutions, use FILE --batch K"
    if file is None:
        advice += f", where FILE may be a sample: {', '.join(each.name for each in samples())}"
    raise UsageError(advice)
