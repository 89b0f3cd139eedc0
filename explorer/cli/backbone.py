"""`maxsat-explorer backbone`: what all solutions within a cost limit share."""

from collections.abc import Iterator
from contextlib import closing

import click
import numpy as np

from explorer.cli import options
from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.engine.requests import BackboneRequest
from explorer.formats.results import comment_lines, json_object, scope_notes, summary_of
from explorer.text.display import backbone_text
from explorer.text.plain import printable
from explorer.values.findings import Backbone, State
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from explorer.values.within import ONLY_OPTIMA, Within

_EPILOG = """\b
Examples:
  maxsat-explorer backbone timetable
  maxsat-explorer backbone plan.wcnf --within 5% --over named --format json
"""


@click.command(epilog=_EPILOG)
@click.argument("file")
@options.within_option
@click.option(
    "--over",
    metavar="SPEC",
    help="Only these variables: 1-40,52, named, shown, or names as 'Ann *'.",
)
@options.assume_option
@options.text_or_json_option
@options.time_limit_option
@options.seed_option
@options.sat_solver_option
@click.pass_obj
def command(
    console: Console,
    /,
    file: str,
    within: str | None,
    over: str | None,
    assume: str | None,
    format: str,
    time_limit: float | None,
    seed: int,
    sat_solver: str,
) -> int:
    """Find the values and soft clauses that all optima share, or all solutions --within a limit.

    Each is printed as it is proven. The time limit, SIGTERM and Ctrl-C leave the list incomplete,
    and all of it certain.
    """
    margin = ONLY_OPTIMA if within is None else Within.parse(within)
    settings, run = Settings(sat_solver=sat_solver, seed=seed), HeadlessRun(console, time_limit)
    instance, known = run.read(file, Restriction(assume, over)), None
    notes = [f"within {margin} of the optimum", *scope_notes(instance)]
    if format == "text":
        console.write(comment_lines(notes))
    if instance:
        known = Backbone.none_yet(instance)
        with closing(run.follow(BackboneRequest(instance, settings, margin))) as answers:
            for answer in answers:
                if answer.backbone is not None and answer.backbone is not known:
                    if format == "text":
                        console.write(_new_lines(known, answer.backbone))
                    known = answer.backbone
    ending = [*filter(None, [run.cut_short, None if known is None else backbone_text(known)])]
    ending += run.why_none(instance, settings)
    if format == "text":
        console.write(comment_lines(ending) + f"s {_status(known)}\n")
    else:
        fields = summary_of(instance, None) | {
            "status": _status(known),
            "optimum": None if known is None else known.optimum,
        }
        fields |= {
            part: getattr(known, part, ()) for part in ("literals", "falsified", "satisfied")
        }
        fields |= {"proven": known is not None and known.proven, "notes": notes + ending}
        console.write(json_object(fields))
    return run.exit_code


def _status(known: Backbone | None) -> str:
    if known is None or not known.proven:
        return "INCOMPLETE"
    return "UNSATISFIABLE" if known.optimum is None else "COMPLETE"


def _new_lines(before: Backbone, now: Backbone) -> Iterator[str]:
    names, labels = now.instance.names, now.instance.labels
    for old, new, texts, words in (
        (before.variable_states, now.variable_states, names, ("true", "false")),
        (before.clause_states, now.clause_states, labels, ("satisfied", "falsified")),
    ):
        for state, word in zip((State.TRUE, State.FALSE), words, strict=True):
            numbers = np.flatnonzero((new == state) & (old != state)) + 1
            if texts is names and now.instance.distinction.variables is None:
                numbers = now.instance.in_sight(numbers)
            for number in numbers.tolist():
                yield f"{word} {number} {printable(texts.get(number, ''))}".rstrip() + "\n"
