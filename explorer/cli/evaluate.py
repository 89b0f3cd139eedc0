"""`maxsat-explorer evaluate`: run solvers over a folder, verify their output and score it."""

import math
import shutil
from contextlib import closing
from decimal import Decimal
from itertools import groupby
from pathlib import Path

import click

from explorer.cli.console import Console
from explorer.cli.options import count_option, positive_option
from explorer.cli.prepare import prepare_kernels
from explorer.cli.stopping import Stopped
from explorer.engine.compiler.loading import KernelError
from explorer.evaluation.campaign import plan_jobs, run_jobs
from explorer.evaluation.runs import THIS_TOOL, Job, Result, split_command
from explorer.evaluation.scores import Score, anytime_scores, top_k_scores
from explorer.evaluation.store import Store
from explorer.evaluation.tables import cactus_page, csv_text, table_text
from explorer.formats.cost_table import CostTable, read_cost_table
from explorer.formats.files import write_atomically
from explorer.text.plain import counted, printable
from explorer.values.costs import Cost, format_cost
from explorer.values.errors import UsageError

_DEFAULT_K = 50
_EPILOG = """\b
Examples:
  maxsat-explorer evaluate instances --track anytime --best-known costs.csv
  maxsat-explorer evaluate instances --track top-k --solver maxsat-explorer \\
      --solver 'python -m pysat.examples.rc2 -c b -b mss -e {k} --vnew {}'
"""


@click.command(epilog=_EPILOG)
@click.argument("folder", type=click.Path(path_type=Path))
@click.option("--track", type=click.Choice(["top-k", "anytime"]), required=True, help="The rules.")
@click.option(
    "--solver",
    "solvers",
    multiple=True,
    metavar="'CMD {}'",
    help="A solver to run, in place of this tool; repeat it to compare. {} is the file, {k} is K.",
)
@click.option("--best-known", metavar="CSV", help="Best-known costs, for the anytime track.")
@count_option("--top-k", "-k", "k", metavar="K", help=f"List length (default {_DEFAULT_K}).")
@positive_option("--time-limit", metavar="S", default=60.0, help="Seconds a run (default 60).")
@positive_option(
    "--check-limit", metavar="S", default=20.0, help="Seconds to verify a run (default 20)."
)
@count_option("--jobs", metavar="N", help="Local runs at a time (default 1).")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option(
    "--output",
    type=click.Path(path_type=Path, file_okay=False),
    metavar="FOLDER",
    help="Where results, CSV and plot go (default evaluation-TRACK).",
)
@click.pass_obj
def command(
    console: Console,
    folder: Path,
    track: str,
    solvers: tuple[str, ...],
    best_known: str | None,
    k: int | None,
    time_limit: float,
    check_limit: float,
    jobs: int | None,
    scheduler: str | None,
    output: Path | None,
) -> None:
    """Run solvers on every instance under FOLDER, verify each output, and score it.

    A run gets SIGTERM at the time limit and SIGKILL two seconds later. Each result is stored as
    it arrives, and the same command resumes an evaluation that was interrupted.
    """
    anytime = track == "anytime"
    if best_known and not anytime:
        raise UsageError("--best-known belongs to --track anytime")
    if k and anytime:
        raise UsageError("--top-k belongs to --track top-k")
    if jobs and scheduler:
        raise UsageError("--jobs is for local runs; a cluster uses all its workers")
    if math.isinf(time_limit):
        raise UsageError("an evaluation needs a finite --time-limit")
    names = list(dict.fromkeys(solvers or [THIS_TOOL]))
    for program in (split_command(name)[0] for name in names):
        if program != THIS_TOOL and not scheduler and not shutil.which(program):
            raise UsageError(f"--solver: there is no program {program} that can be run")
    output = output or Path(f"evaluation-{track}")
    with console.stop.interruptible():
        table = read_cost_table(best_known) if best_known else None
        planned = plan_jobs(
            folder, names, None if anytime else k or _DEFAULT_K, time_limit, check_limit
        )
        known = _known_costs(console, table, planned) if table else {}
        output.mkdir(parents=True, exist_ok=True)
        store = Store(output / "results.jsonl")
    if not scheduler and any(split_command(name)[0] == THIS_TOOL for name in names):
        try:
            prepare_kernels(console)  # or the first runs would be measured without them
        except KernelError as error:
            console.warn([f"{error}. The runs do without it"])
    with console.stop.interruptible():
        results = _complete(console, store, planned, jobs or 1, scheduler)
    scores: list[Score] = []
    for name, group in groupby(results, lambda result: result.instance):
        runs = list(group)
        scores += anytime_scores(runs, known.get(name)) if anytime else top_k_scores(runs)
    improvements = _improvements(scores, known)
    files = {"scores.csv": csv_text(scores, anytime), "cactus.html": cactus_page(scores, anytime)}
    if improvements:
        files["better-costs.txt"] = improvements
    for name, text in files.items():
        write_atomically(output / name, text, replace=True)
    console.write(table_text(scores, anytime) + (f"\n{improvements}" if improvements else ""))
    console.say(f"Written to {output}: {', '.join(files)}")


def _known_costs(console: Console, table: CostTable, planned: list[Job]) -> dict[str, Cost]:
    known = {}
    for name, path in {job.name: job.path for job in planned}.items():
        rows = table.rows_for(path)
        costs = {table.costs[row] for row in rows}
        if len(costs) == 1 and (cost := costs.pop()) is not None:
            known[name] = cost
        else:
            cause = f"it may be {' or '.join(rows[:3])}" if len(rows) > 1 else "no cost is known"
            console.warn([f"{name}: {cause} in the table, so the best of this run serves"])
    return known


def _complete(
    console: Console, store: Store, planned: list[Job], processes: int, scheduler: str | None
) -> list[Result]:
    """The result of every job, running those that the store does not have."""
    results = {job.key: store.results[job.key] for job in planned if job.key in store.results}
    if results:
        console.say(f"Resuming: {len(results):,} of {counted(len(planned), 'run')} are stored.")
    if missing := [job for job in planned if job.key not in results]:
        try:
            with closing(run_jobs(missing, processes, scheduler)) as arrivals:
                console.progress(f"{len(results):,} of {counted(len(planned), 'run')} done")
                for result in arrivals:
                    results[result.key] = result
                    if result.status != "unreadable":  # its cause may be gone next time
                        store.add(result)
                    console.progress(
                        f"{len(results):,} of {len(planned):,} done: {result.instance}"
                    )
        except Stopped:
            console.say(f"Interrupted after {counted(len(results), 'run')}. Run again to resume.")
            raise
    return [results[job.key] for job in planned]


def _improvements(scores: list[Score], known: dict[str, Cost]) -> str:
    """Each cost that is better than the table's, with the v-line that shows it."""
    reports = {}
    for score in scores:
        result, old = score.result, known.get(score.result.instance)
        if old is not None and result.costs and old > Decimal(result.costs[0]) == score.best:
            news = f"{result.instance}: cost {result.costs[0]} beats the known {format_cost(old)}"
            reports[result.instance] = f"c {printable(news)}\nv {result.bits}\n"
    return "".join(reports.values())
