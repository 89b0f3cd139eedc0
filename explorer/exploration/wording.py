"""The state of a list in sentences, the same in every front end."""

from bisect import bisect_right

from explorer.exploration.listing import ENDLESS, Listing
from explorer.exploration.questions import PinConflict
from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.instance import Instance


def status(listing: Listing) -> str:
    """What the search is doing, its bounds, and its time."""
    parts = [_activity(listing)]
    if listing.query.mode.ranked and not listing.ending and len(listing.found) < listing.wanted:
        lower, candidate = listing.answer.lower_bound, listing.candidate
        bounds = [] if lower is None else [f"at least {format_cost(lower)}"]
        if candidate:
            bounds.append(f"at most {format_cost(candidate.solution.cost)}")
        if bounds:
            parts.append(f"rank {len(listing.found) + 1:,} costs {', '.join(bounds)}")
    return " · ".join([f"{listing.seconds:.1f} s", *parts[::-1]])


def _activity(listing: Listing) -> str:
    if listing.failure:
        return f"{listing.failure}; its solutions are kept"
    if listing.running:
        endless = " until stopped" if listing.wanted == ENDLESS else ""
        return f"searching{endless}: {listing.answer.activity}"
    if listing.ending or (listing.diverse_set and listing.diverse_set.proven):
        return "done"
    if listing.stopped:
        return "stopped"
    if listing.query.mode.kind == "diverse":
        return "time is up; keep going to search on"
    return f"{counted(len(listing.found), 'solution')} listed; more on request"


def verdict(listing: Listing) -> str:
    """What is proven about the list as a whole."""
    sentences = [_optimum(listing) if listing.query.mode.ranked else _cover(listing)]
    count = len(listing.found)
    if listing.ending == "within":
        sentences.append(f"No more solutions within {listing.query.within} of the optimum.")
    elif listing.ending == "all listed" and listing.query.mode.size > 1:
        sentences.append(f"No more solutions at this distance: {count:,} in all.")
    elif listing.ending == "all listed":
        sentences.append(f"No more solutions exist: {count:,} in all.")
    elif listing.ending == "all covered":
        sentences.append("No further solution would add anything.")
    return " ".join(sentences)


def no_solution(instance: Instance, conflict: PinConflict) -> str:
    if conflict.pins is None:
        search = "Looking for the pins at fault..." if conflict.running else conflict.failure or ""
        return f"No solution under these pins. {search}".strip()
    if not conflict.pins:
        return "No solution: the hard clauses are unsatisfiable."
    pins = "; ".join(pin.describe(instance) for pin in conflict.pins)
    if len(conflict.pins) == 1:
        return f"No solution: this pin cannot hold: {pins}."
    return f"No solution: these {len(conflict.pins)} pins cannot hold together: {pins}."


def _optimum(listing: Listing) -> str:
    found = listing.found
    if not found:
        if listing.candidate:
            return f"Best so far: cost {format_cost(listing.candidate.solution.cost)}, unproven."
        return "No solution found yet."
    best = found[0].solution
    optimum = f"Optimum {format_cost(best.cost)}{' under the pins' if listing.query.pins else ''}"
    if listing.query.mode.size > 1:  # ties may hide nearer than the distance
        return f"{optimum}, proven."
    ties = bisect_right(found, best.units, key=lambda row: row.solution.units)
    beyond = listing.answer.lower_bound is not None and listing.answer.lower_bound > best.cost
    if ties < len(found) or listing.ending or beyond:
        return f"{optimum}, proven" + (
            " and unique." if ties == 1 else f": {ties:,} solutions tie."
        )
    return f"{optimum}, proven" + ("." if ties == 1 else f": at least {ties:,} solutions tie.")


def _cover(listing: Listing) -> str:
    if not listing.found:
        return "No solution found yet."
    count, best = len(listing.found), listing.diverse_set
    if best is None:
        unproven = sum(not row.solution.proven for row in listing.found)
        proof = f"{unproven:,} unproven" if unproven else "each proven to add the most"
        return f"{counted(count, 'step')}, {proof}."
    k = listing.query.mode.size
    if best.saturated:
        fewer = f"Fewer than {k:,} are enough: no" if count < k else "No"
        return f"{fewer} number of solutions covers more, proven."
    if best.proven:
        return f"No set of {k:,} covers more, proven."
    short = f": {count:,} of {k:,}, as no other found adds coverage" if count < k else ""
    return f"Best set so far, unproven{short}."
