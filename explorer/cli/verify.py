"""`maxsat-explorer verify`: any solver's output against an instance."""

import time
from dataclasses import replace

import click

from explorer.cli.console import Console
from explorer.cli.options import count_option, positive_option
from explorer.cli.restricting import restricted_aloud, restriction_options
from explorer.evaluation.claims import OPTIMUM, restrictions, shown
from explorer.evaluation.priorities import verify_with_priorities
from explorer.evaluation.scope import as_stated
from explorer.evaluation.verdict import Verdict
from explorer.evaluation.verify_diverse import verify_diverse
from explorer.evaluation.verify_solution import verify_solution
from explorer.evaluation.verify_spread import verify_spread
from explorer.evaluation.verify_top_k import verify_top_k
from explorer.formats import load
from explorer.formats.scope import scope_notes
from explorer.formats.solver_output import read_solver_output, require_competition_format
from explorer.formats.streams import display_name
from explorer.text.plain import printable
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.restriction import Restriction

_INCORRECT = 3
_EPILOG = """\b
Examples:
  maxsat-explorer verify plan.wcnf solver.log
  maxsat-explorer plan.wcnf 50 | maxsat-explorer verify plan.wcnf - --top-k 50
"""


@click.command(epilog=_EPILOG)
@click.argument("file")
@click.argument("output")
@count_option("--top-k", metavar="K", help="OUTPUT is a top-K list: check it and give its score.")
@count_option("--diverse", metavar="K", help="OUTPUT is a diverse set: give its coverage.")
@count_option("--spread", metavar="K", help="OUTPUT is a spread: check its distance and its costs.")
@click.option(
    "--over", metavar="SPEC", help="Variables tell solutions apart, if OUTPUT does not say so."
)
@restriction_options()
@positive_option(
    "--time-limit", metavar="S", default=60.0, help="Seconds for deciding claims (default 60)."
)
@click.pass_obj
def command(
    console: Console,
    file: str,
    output: str,
    top_k: int | None,
    diverse: int | None,
    spread: int | None,
    over: str | None,
    restriction: Restriction,
    time_limit: float,
) -> int:
    """Check a solver's OUTPUT against the instance in FILE, independently of the search.

    Says what holds, and the first thing that does not. A claim that is still open at the time
    limit is reported as unchecked. The exit code is 3 if something is wrong, and 1 if OUTPUT is in
    another format.
    """
    if sum(map(bool, (top_k, diverse, spread))) > 1:
        raise UsageError("an output is a top-k list, a diverse set or a spread: give only one")
    if over is not None and not (top_k or spread):
        raise UsageError("--over belongs to --top-k and --spread")
    if file == output == "-":
        raise UsageError("only one of FILE and OUTPUT can be standard input")
    with console.stop.interruptible():
        instance = load(file)
        console.warn(instance.warnings)
        printed = read_solver_output(output)
        require_competition_format(printed, display_name(output), is_list=bool(top_k))
        asked = as_stated(replace(restriction, over=over), printed, instance)
        instance = restricted_aloud(console, instance, asked)
        # The time spent waiting for a solver at the other end of a pipe does not count.
        deadline = (time.monotonic() if output == "-" else console.stop.started) + time_limit
        console.progress("checking")

        def check(instance: Instance, deadline: float) -> Verdict:
            if top_k:
                return verify_top_k(instance, printed, top_k, deadline, restrictions(printed))
            if spread:
                return verify_spread(instance, printed, spread, deadline)
            if diverse:
                return verify_diverse(instance, printed, diverse, deadline, restrictions(printed))
            return verify_solution(instance, printed, deadline)

        is_claimed = bool(top_k) or any(line.words == OPTIMUM for line in printed.s_lines)
        is_claimed |= bool(spread) and printed.unproven_from is None
        verdict = verify_with_priorities(instance, check, is_claimed, deadline)
    verdict.notes += [f"checked {note}" for note in scope_notes(instance.changed(first=()))]
    console.write(f"{printable(line)}\n" for line in _lines(instance, verdict))
    return _INCORRECT if verdict.fault else 0


def _lines(instance: Instance, verdict: Verdict) -> list[str]:
    lines = [f"holds: {each}" for each in verdict.holds]
    lines += [f"unchecked: {each}" for each in verdict.unchecked]
    lines += [f"note: {each}" for each in verdict.notes]
    if verdict.fault:
        lines.append(f"wrong: {verdict.fault}")
    if possible := verdict.lines_possible:
        accepted = verdict.lines_accepted
        lines.append(f"score: {accepted}/{possible} = {accepted / possible:.4f}")
    if verdict.coverage_units is not None:
        coverage = shown(instance, verdict.coverage_units)
        lines.append(f"coverage: {coverage} of {shown(instance, instance.total_units)}")
    status = "nothing wrong found, but not all was checked"
    return [*lines, f"verdict: {status if verdict.status == 'unchecked' else verdict.status}"]
