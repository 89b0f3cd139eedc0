"""What every format of results says of a front."""

from explorer.text.plain import counted, printable
from explorer.values.costs import format_cost
from explorer.values.front import Front
from explorer.values.solution import Solution


def front_status(front: Front) -> str:
    if not front.proven:
        return "INCOMPLETE"
    return "COMPLETE" if front.solutions else "UNSATISFIABLE"


def front_note(front: Front) -> str:
    if not front.groups:  # the instance was never read
        return "the front is incomplete"
    name, points = f"front of {', '.join(front.groups)}", counted(len(front.solutions), "point")
    if front.proven:
        return f"the {name} is complete, with {points if front.solutions else 'no point'}"
    proven = sum(each.proven for each in front.solutions)
    cause = "; the search ended because no more points fit in its memory" * front.is_full
    return f"the {name} is incomplete, with {points} in hand and {proven:,} proven{cause}"


def point_costs(front: Front, solution: Solution) -> list[str]:
    costs = solution.costs
    return [format_cost(costs[group]) for group in front.groups]


def cost_columns(front: Front) -> list[str]:
    """No spreadsheet takes these for formulas, and no other column has such a name."""
    return [f"cost of {printable(group)}" for group in front.groups]
