"""`maxsat-explorer explain`: why the hard clauses cannot hold."""

from collections import deque
from dataclasses import asdict

import click

from explorer.cli import options
from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.engine.requests import ExplainRequest
from explorer.formats.results import json_object, summary_of
from explorer.text.explanations import explanation_lines
from explorer.text.plain import printable
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings


@click.command()
@click.argument("file")
@options.text_or_json_option
@options.time_limit_option
@options.sat_solver_option
@click.pass_obj
def command(
    console: Console, /, file: str, format: str, time_limit: float | None, sat_solver: str
) -> int:
    """Name a minimal set of rules that cannot hold together, and one without which the others can.

    A rule is the hard clauses that share a label, or one without a label. The time limit, SIGTERM
    and Ctrl-C give the smallest conflict so far.
    """
    run = HeadlessRun(console, time_limit)
    if instance := run.read(file, Restriction()):
        deque(run.follow(ExplainRequest(instance, Settings(sat_solver=sat_solver))), maxlen=0)
    explained = run.answer.explained
    trouble, notes = explained.explanation if explained else None, [*filter(None, [run.cut_short])]
    if format == "json":
        status = "UNSATISFIABLE" if trouble else "SATISFIABLE" if explained else "UNKNOWN"
        fields = summary_of(instance, None) | {"status": status}
        fields |= {
            part: [*map(asdict, getattr(trouble, part, ()))] for part in ("conflict", "repair")
        }
        fields |= {flag: getattr(trouble, flag, False) for flag in ("minimal", "proven")}
        console.write(json_object(fields | {"notes": notes}))
        return run.exit_code
    other = (
        "The hard clauses can hold."
        if explained
        else "It is open whether the hard clauses can hold."
    )
    lines = [
        *(explanation_lines(trouble) if trouble else [other]),
        *(f"({note})" for note in notes),
    ]
    console.write(f"{printable(line)}\n" for line in lines)
    return run.exit_code
