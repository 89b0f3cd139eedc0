"""From the events of a search on a derived instance to those about the one that was asked about."""

from collections.abc import Sequence
from dataclasses import replace

from explorer.engine import events
from explorer.engine.events import Event
from explorer.values.instance import Instance
from explorer.values.solution import Solution, evaluate


def solutions_of(instance: Instance, solutions: Sequence[Solution]) -> tuple[Solution, ...]:
    """Without the other's helpers, and checked again."""
    checked = evaluate(instance, [each.values[: instance.variable_count] for each in solutions])
    return tuple(
        replace(new, proven=old.proven) for new, old in zip(checked, solutions, strict=True)
    )


def translated(event: Event, instance: Instance) -> Event:
    """The two instances have the same wishes."""

    def own(*solutions: Solution) -> tuple[Solution, ...]:
        return solutions_of(instance, solutions)

    match event:
        case events.CandidateFound(solution):
            return events.CandidateFound(*own(solution))
        case events.InHand(solutions):
            return events.InHand(own(*solutions))
        case events.SolutionProven(solution, in_hand) | events.StepFound(solution, in_hand=in_hand):
            return replace(event, solution=own(solution)[0], in_hand=in_hand and own(*in_hand))  # type: ignore[arg-type]
        case events.SetImproved(best):
            return events.SetImproved(replace(best, solutions=own(*best.solutions)))
        case events.SpreadImproved(spread):
            return events.SpreadImproved(replace(spread, solutions=own(*spread.solutions)))
        case events.BackboneGrew(known):
            states = known.variable_states[: instance.variable_count]
            return events.BackboneGrew(replace(known, instance=instance, variable_states=states))
        case events.FrontChanged(points):
            return replace(event, points=dict(zip(points, own(*points.values()), strict=True)))
    return event
