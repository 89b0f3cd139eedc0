"""One solver on one instance: the job, and its verified result. This is what an executor runs."""

from __future__ import annotations

import shlex
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

from explorer.evaluation import claims
from explorer.evaluation.processes import python_command, run_solver
from explorer.evaluation.verdict import Verdict
from explorer.evaluation.verify_solution import verify_solution
from explorer.evaluation.verify_top_k import verify_top_k
from explorer.formats import load
from explorer.formats.solver_output import read_solver_output, require_competition_format
from explorer.values.costs import format_cost
from explorer.values.errors import InputError, UsageError
from explorer.values.instance import Instance
from explorer.values.v_lines import v_line_pieces

THIS_TOOL = "maxsat-explorer"


@dataclass(frozen=True)
class Job:
    """`k` is None in the anytime track. `digest` is that of the file's content."""

    solver: str
    name: str
    path: Path
    digest: str
    k: int | None
    time_limit: float
    check_limit: float

    @property
    def key(self) -> str:
        """A stored result stands for this job only if all of this is the same."""
        return repr(
            (self.solver, self.name, self.digest, self.k, self.time_limit, self.check_limit)
        )


@dataclass(frozen=True)
class Result:
    """Costs are exact text. `status` is a verdict's, or `unreadable` for a bad instance."""

    key: str
    solver: str
    instance: str
    status: str
    detail: str = ""
    seconds: float = 0.0
    timed_out: bool = False
    claim: str = "UNKNOWN"
    costs: list[str] = field(default_factory=list)  # of the solutions that were accepted
    least_cost: str = "0"  # the sum of the negative weights
    bits: str = ""  # anytime: the v-line after its letter, which has names for OPB and WBO
    ended: bool = False
    lines_possible: int = 0


def split_command(solver: str) -> list[str]:
    """Quotes group words as in a shell; nothing else of a shell applies."""
    try:
        words = shlex.split(solver.replace("\\", "\\\\") if sys.platform == "win32" else solver)
    except ValueError as error:
        raise UsageError(f"--solver {solver}: {str(error).lower()}") from None
    if not words:
        raise UsageError("--solver needs a command")
    return words


def command_for(job: Job) -> list[str]:
    """`{}` is the file and `{k}` is k. Without `{}` they come last, as the tracks call a solver."""
    words = split_command(job.solver)
    if not any("{}" in word for word in words):
        if words[0] == THIS_TOOL and job.k is None and "solve" not in words:
            words.insert(1, "solve")
        wants_k = job.k is not None and not any("{k}" in word for word in words)
        words += ["{}", "{k}"] if wants_k else ["{}"]
    words = [word.replace("{k}", str(job.k or 1)).replace("{}", str(job.path)) for word in words]
    return python_command("explorer.cli") + words[1:] if words[0] == THIS_TOOL else words


def run_job(job: Job) -> Result:
    try:
        instance = load(job.path)
    except InputError as error:
        return Result(job.key, job.solver, job.name, "unreadable", str(error))
    with tempfile.TemporaryDirectory(
        prefix="maxsat-explorer-", ignore_cleanup_errors=True
    ) as folder:
        output = Path(folder, "output")
        finish = run_solver(command_for(job), output, job.time_limit)
        verdict = _verify(job, instance, output)
    detail = verdict.fault or "; ".join(f"unchecked: {each}" for each in verdict.unchecked)
    status = verdict.status
    if verdict.fault == claims.NO_ANSWER or not (verdict.lines_accepted or detail):
        status = status if verdict.claim == claims.UNSATISFIABLE else "no answer"
        detail = "" if finish.timed_out else f"exit code {finish.exit_code} {finish.complaint}"
        detail = "; ".join(
            filter(None, [detail.strip(), *verdict.notes * (verdict.fault is not None)])
        )
    bits = ""
    if job.k is None and verdict.solutions:
        v_format = "literals" if instance.meaning.v_names else "bits"
        bits = "".join(v_line_pieces(instance, verdict.solutions[0].values, v_format))[2:]
    return Result(
        job.key,
        job.solver,
        job.name,
        status,
        detail.strip() if status != "correct" else "",
        round(finish.seconds, 3),
        finish.timed_out,
        verdict.claim,
        [claims.shown(instance, solution.units) for solution in verdict.solutions],
        format_cost(instance.amount(instance.units[instance.units < 0].sum())),
        bits,
        verdict.ended,
        verdict.lines_possible or job.k or 0,
    )


def _verify(job: Job, instance: Instance, path: Path) -> Verdict:
    deadline = time.monotonic() + job.check_limit
    try:
        output = read_solver_output(path)
    except (InputError, MemoryError) as error:
        return Verdict(fault=str(error).replace(str(path), "the output") or "too much output")
    try:
        require_competition_format(output, "the output", is_list=job.k is not None)
    except InputError as error:
        return Verdict(fault=claims.NO_ANSWER, notes=[str(error)])
    if job.k is None:
        return verify_solution(instance, output, deadline)
    return verify_top_k(instance, output, job.k, deadline)
