"""The scores of the top-k track and of the incomplete track of the MaxSAT Evaluation 2020."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from explorer.evaluation.runs import Result
from explorer.values.costs import Cost, format_cost


@dataclass(frozen=True)
class Score:
    """`value` is None where an instance does not count. `basis` is `a/k`, or the cost."""

    result: Result
    value: Fraction | None
    basis: str = ""
    best: Cost | None = None


def top_k_scores(results: Sequence[Result]) -> list[Score]:
    """For one instance. A line that its check left open can still be refuted by another's list."""
    lists = [[Decimal(cost) for cost in result.costs] for result in results]
    scores = []
    for result, costs in zip(results, lists, strict=True):
        if result.status == "unreadable":
            scores.append(Score(result, None))
            continue
        beaten = [
            rank
            for other in lists
            for rank, cost in enumerate(other[: len(costs) + result.ended])
            if rank == len(costs) or cost < costs[rank]
        ]
        accepted, possible = min(beaten, default=len(costs) + result.ended), result.lines_possible
        if beaten:
            detail = f"v-line {accepted + 1} is refuted by another solver's list"
            result = replace(result, status="incorrect", detail=detail)
            possible = max(each.lines_possible for each in results)
        scores.append(Score(result, Fraction(accepted, possible), f"{accepted}/{possible}"))
    return scores


def anytime_scores(results: Sequence[Result], known: Cost | None) -> list[Score]:
    """For one instance: (best + 1) / (cost + 1), where best is the known cost or a better one.

    With negative weights both costs count from the sum of those, so that neither is below 0.
    """
    found = [Decimal(result.costs[0]) for result in results if result.costs]
    best = min([*found, *([] if known is None else [known])], default=None)
    unsatisfiable = best is None and any(
        result.claim == "UNSATISFIABLE" and result.status == "correct" for result in results
    )
    scores = []
    for result in results:
        if result.status == "unreadable" or unsatisfiable:
            scores.append(Score(result, None))
            continue
        value, cost = Fraction(0), Decimal(result.costs[0]) if result.costs else None
        if result.status == "unchecked" and _is_refuted(result.claim, cost, found):
            detail = f"{result.claim} is refuted by another solver's solution"
            result = replace(result, status="incorrect", detail=detail)
        if cost is not None and best is not None and result.status != "incorrect":
            least = Fraction(result.least_cost)
            value = (max(Fraction(best) - least, Fraction(0)) + 1) / (Fraction(cost) - least + 1)
        scores.append(Score(result, value, "" if cost is None else format_cost(cost), best))
    return scores


def _is_refuted(claim: str, cost: Decimal | None, found: list[Decimal]) -> bool:
    if claim == "OPTIMUM FOUND":
        return cost is not None and cost > min(found)
    return claim == "UNSATISFIABLE" and bool(found)


def mean_score(scores: Sequence[Score]) -> float | None:
    values = [float(score.value) for score in scores if score.value is not None]
    return sum(values) / len(values) if values else None
