"""`maxsat-explorer explain`: why the hard clauses cannot hold."""

from collections import deque
from dataclasses import asdict

import click

from explorer.cli import options
from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.cli.restricting import restriction_options
from explorer.engine.requests import ExplainRequest
from explorer.formats.results import json_object, summary_of
from explorer.text.explanations import explanation_lines
from explorer.text.plain import printable
from explorer.values.restriction import Restriction
from explorer.values.rules import Explanation
from explorer.values.settings import Settings


@click.command()
@click.argument("file")
@restriction_options("assume", "first")
@options.text_or_json_option
@options.time_limit_option
@options.sat_solver_option
@click.pass_obj
def command(
    console: Console,
    /,
    file: str,
    restriction: Restriction,
    format: str,
    time_limit: float | None,
    sat_solver: str,
) -> int:
    """Name a minimal set of rules that cannot hold together, and one without which the others can.

    A rule is the hard clauses that share a label, or one without a label. The time limit, SIGTERM
    and Ctrl-C give the smallest conflict so far. If the rules can hold and some caps cannot, it
    names those, and the least that each of their groups can cost.
    """
    run, settings = HeadlessRun(console, time_limit), Settings(sat_solver=sat_solver)
    if instance := run.read(file, restriction):
        deque(run.follow(ExplainRequest(instance, settings)), maxlen=0)
    explained = run.answer.explained
    trouble, is_decided = explained.explanation if explained else None, explained is not None
    if instance and instance.caps and is_decided and not trouble:
        blamed = run.blame(instance, settings)
        if blamed.cap_conflict:
            trouble = Explanation.of_caps(instance, blamed.cap_conflict)
        is_decided = blamed.conflict is not None
    notes = [*filter(None, [run.cut_short])]
    if format == "json":
        status = "UNSATISFIABLE" if trouble else "SATISFIABLE" if is_decided else "UNKNOWN"
        fields = summary_of(instance, None) | {"status": status}
        fields |= {
            part: [*map(asdict, getattr(trouble, part, ()))] for part in ("conflict", "repair")
        }
        fields |= {flag: getattr(trouble, flag, False) for flag in ("minimal", "proven")}
        if trouble and (caps := trouble.cap_conflict):
            fields["cap_conflict"] = vars(caps) | {"caps": dict(caps.caps)}
        console.write(json_object(fields | {"notes": notes}))
        return run.exit_code
    claim = f"hard clauses{' and the caps' * bool(restriction.caps)} can hold."
    other = f"The {claim}" if is_decided else f"It is open whether the {claim}"
    lines = [
        *(explanation_lines(trouble) if trouble else [other]),
        *(f"({note})" for note in notes),
    ]
    console.write(f"{printable(line)}\n" for line in lines)
    return run.exit_code
