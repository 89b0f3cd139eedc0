"""`maxsat-explorer FILE`: the terminal explorer, or with K a list on standard output."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import click
from click.core import ParameterSource

from explorer.cli.batch import Batch
from explorer.cli.console import Console, is_terminal
from explorer.cli.headless import HeadlessRun
from explorer.cli.options import (
    check_pmodel,
    count_option,
    count_or_all,
    format_option,
    over_option,
    positive_option,
    search_options,
    settings_from,
    within_option,
)
from explorer.cli.printing import Printer
from explorer.cli.restricting import restriction_options
from explorer.formats.limits import refusal
from explorer.formats.samples import samples
from explorer.values.arguments import require_choice
from explorer.values.errors import UsageError
from explorer.values.restriction import Restriction
from explorer.values.settings import DEFAULT_SECONDS, DIVERSE_ALGORITHMS, ENDLESS, TOP_K_ALGORITHMS
from explorer.values.solution import VFormat
from explorer.values.within import Within

_HEADLESS_ONLY = ("format", "v_format", "pmodel", "time_limit", "work_limit", "unproven")
# A Jupyter kernel sets these, and runs `!command` on a pseudo-terminal that shows no screen and
# takes no key. JupyterLab's own terminals are started by the server, without them.
_KERNEL_ENVIRONMENT = {"TERM": "xterm-color", "PAGER": "cat", "GIT_PAGER": "cat", "CLICOLOR": "1"}
_EPILOG = """\b
Other commands, each with its own --help:
  solve FILE           one optimum, anytime
  backbone FILE        what all good solutions share
  pareto FILE          the trade-offs among groups of wishes
  explain FILE         why there is no solution
  verify FILE OUTPUT   check any solver's output
  evaluate FOLDER      run and score solvers over a folder
  convert IN OUT       write an instance as other solvers need it
  samples              list the instances that open by name
  lessons [FOLDER]     copy the notebooks of the course
  prepare              compile the search kernels now

\b
Examples:
  maxsat-explorer timetable
  maxsat-explorer plan.wcnf.xz --batch 50 --time-limit 60
  maxsat-explorer plan.wcnf --batch 10 --unproven
  maxsat-explorer plan.wcnf --batch 3 --cap cover=300 --near last-week.json
  maxsat-explorer plan.wcnf --batch all --within 0 --over named --format csv
  maxsat-explorer plan.wcnf --batch 5 --spread --within 10% --format html > report.html
"""


@click.command(epilog=_EPILOG)
@click.argument("file", required=False)
@click.argument("k", callback=count_or_all, required=False)
@click.option(
    "--batch",
    callback=count_or_all,
    metavar="K|all",
    help="Print the K cheapest solutions. Same as FILE K.",
)
@click.option("--spread", is_flag=True, help="K solutions that lie as far apart as possible.")
@click.option("--diverse", is_flag=True, help="K solutions that cover the most weight together.")
@count_option(
    "--min-distance", metavar="D", help="Solutions differ in at least D wishes (soft clauses)."
)
@within_option
@over_option
@restriction_options()
@click.option(
    "--unproven", is_flag=True, help="When time is up, fill the list with the best in hand."
)
@format_option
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
    spread: bool,
    diverse: bool,
    over: str | None,
    min_distance: int | None,
    within: str | None,
    restriction: Restriction,
    unproven: bool,
    format: str,
    work_limit: float | None,
    time_limit: float | None,
    v_format: VFormat,
    pmodel: int,
    **search: Any,
) -> int:
    """Explore the good solutions of a MaxSAT instance.

    FILE is a WCNF, CNF, OPB, WBO, MCNF or DIMACS graph file, compressed or not, or a sample's name.
    Without K it opens in the terminal explorer, as does a saved exploration. With K the solutions
    go to standard output, and FILE may be - for standard input. --spread, --diverse and --unproven
    have 10 seconds by default.
    """
    if k is not None and batch not in (None, k):
        raise UsageError(f"K is given twice, as {k} and as --batch {batch}")
    k = batch if k is None else k
    settings = settings_from(**search, default_jobs=2 if k is None else 1)
    margin = None if within is None else Within.parse(within)
    _require_one_question(k, spread, diverse, min_distance, over)
    restriction = replace(restriction, over=over)
    flag = "--spread" if spread else "--diverse"
    if (spread or diverse) and (search["card"] or search["comp"] is not None):
        raise UsageError(f"--card and --comp belong to the linear search, not to {flag}")
    if spread or diverse:
        algorithms: Sequence[str] = ["auto"] if spread else DIVERSE_ALGORITHMS
        require_choice(f"with {flag}, --algorithm", settings.algorithm, algorithms)
    else:
        require_choice("without --diverse, --algorithm", settings.algorithm, TOP_K_ALGORITHMS)
    if k is None:
        _require_terminal(file, restriction)
        from explorer import tui

        console.stop.release()
        tui.run(file, settings, min_distance or 1, margin, diverse, spread, restriction)
        return 0
    if file is None:
        raise UsageError("--batch needs a FILE: a path, a sample's name, or - for standard input")
    if os.path.isdir(file) and all(file != each.name for each in samples()):
        cause = "this is a folder, not a file; `maxsat-explorer evaluate` runs a whole folder"
        raise refusal(file, None, cause)
    if work_limit is not None and not diverse:
        raise UsageError("--work-limit belongs to --diverse")
    check_pmodel(pmodel, format)
    if (spread or diverse or unproven) and time_limit is None and work_limit is None:
        time_limit = DEFAULT_SECONDS
    run = HeadlessRun(console, time_limit)
    printer = Printer(console, run, format, v_format, bool(pmodel))
    job = Batch(console, run, k, settings, margin, printer, unproven, restriction)
    if spread:
        return job.spread(file)
    return job.diverse(file, work_limit) if diverse else job.top_k(file, min_distance or 1)


def _require_one_question(
    k: int | None, spread: bool, diverse: bool, min_distance: int | None, over: str | None
) -> None:
    given = {"--min-distance": min_distance, "--diverse": diverse, "--spread": spread}
    if len(ways := [flag for flag, value in given.items() if value]) > 1:
        raise UsageError(f"{ways[0]} and {ways[1]} are two ways to get variety: choose one")
    if k == ENDLESS and (spread or diverse):
        raise UsageError(f"{ways[0]} needs a number of solutions, not all")
    if diverse and over is not None:
        raise UsageError("--diverse covers wishes, so it takes no --over; --spread does")


def _require_terminal(file: str | None, restriction: Restriction) -> None:
    context = click.get_current_context()
    for name in _HEADLESS_ONLY:
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise UsageError(f"--{name.replace('_', '-')} needs --batch K")
    if "-" in (file, restriction.near):
        raise UsageError("the terminal explorer cannot read standard input; add --batch K")
    if _KERNEL_ENVIRONMENT.items() <= os.environ.items():
        raise UsageError(
            "a notebook cell is no terminal; in Python, use explore(FILE) from explorer.nb, "
            "or add --batch K to print solutions"
        )
    if sys.stdin is not None and sys.stdin.isatty() and is_terminal(sys.stdout):
        return
    advice = "the explorer needs a terminal; to print solutions, use FILE --batch K"
    if file is None:
        advice += f", where FILE may be a sample: {', '.join(each.name for each in samples())}"
    raise UsageError(advice)
