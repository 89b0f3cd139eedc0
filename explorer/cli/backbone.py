"""`maxsat-explorer backbone`: what all solutions within a cost limit share."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace

import click
import numpy as np

from explorer.cli import options
from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.cli.restricting import restriction_options
from explorer.engine.requests import BackboneRequest
from explorer.formats.results import (
    comment_lines,
    json_object,
    summary_of,
    wish_records,
)
from explorer.formats.scope import scope_notes
from explorer.text.display import backbone_text
from explorer.text.plain import printable
from explorer.text.wishes import wish_text
from explorer.values.findings import Backbone, State, settled_wishes
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from explorer.values.wishes import amount_at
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
@restriction_options()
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
    restriction: Restriction,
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
    instance, known = run.read(file, replace(restriction, over=over)), None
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
    summary = None if known is None else backbone_text(known, for_people=False)
    ending = [*filter(None, [run.cut_short, summary])]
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
        if known is not None and known.instance.meaning.amounts:
            fields["wishes"] = [
                each for share in settled_wishes(known) for each in wish_records(share)
            ]
        fields |= {"proven": known is not None and known.proven, "notes": notes + ending}
        console.write(json_object(fields))
    return run.exit_code


def _status(known: Backbone | None) -> str:
    if known is None or not known.proven:
        return "INCOMPLETE"
    return "UNSATISFIABLE" if known.optimum is None else "COMPLETE"


def _new_lines(before: Backbone, now: Backbone) -> Iterator[str]:
    instance, old, new = now.instance, before.variable_states, now.variable_states
    for state, word in ((State.TRUE, "true"), (State.FALSE, "false")):
        numbers = np.flatnonzero((new == state) & (old != state)) + 1
        if instance.distinction.variables is None:
            numbers = instance.in_sight(numbers)
        for number in numbers.tolist():
            yield _line(word, number, instance.names.get(number, ""))
    shares = zip(
        ("falsified", "satisfied"), settled_wishes(before), settled_wishes(now), strict=True
    )
    for word, earlier, share in reversed(list(shares)):
        for number in share.numbers[~np.isin(share.numbers, earlier.numbers)].tolist():
            if amount := amount_at(instance, number):
                text = wish_text(instance, number, share.sides)
                yield _line("objective" if amount.is_objective else word, number, text)
            else:
                yield _line(word, number, instance.labels.get(number, ""))


def _line(word: str, number: int, text: str) -> str:
    return f"{word} {number} {printable(text)}".rstrip() + "\n"
