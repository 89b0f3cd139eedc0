"""The state of a list in sentences, the same in every front end."""

from bisect import bisect_right
from dataclasses import replace

from explorer.exploration.front_listing import FrontListing
from explorer.exploration.front_wording import front_activity, front_verdict
from explorer.exploration.listing import Listing
from explorer.exploration.pins import Pins
from explorer.exploration.questions import PinConflict
from explorer.text.explanations import conflict_heading, repair_heading, these_rules
from explorer.text.plain import counted
from explorer.text.spreads import shortfall_text, spread_text
from explorer.values.caps import CapConflict
from explorer.values.costs import Cost, format_cost
from explorer.values.findings import Backbone, State
from explorer.values.instance import Instance
from explorer.values.rules import Explanation, Rule
from explorer.values.settings import ENDLESS
from explorer.values.wishes import amount_at


def status(listing: Listing) -> str:
    """What the search is doing, its bounds, and its time."""
    parts = [_activity(listing)]
    pending = not listing.ending and len(listing.found) < listing.wanted
    # The bounds on the first rank are in the verdict.
    if listing.query.mode.ranked and pending and (listing.found or not listing.passing):
        lower = listing.answer.lower_bound
        bounds = [] if lower is None else [f"at least {format_cost(lower)}"]
        for row in listing.passing[:1]:
            bounds.append(f"at most {format_cost(row.solution.cost)}")
        if bounds:
            parts.append(f"rank {len(listing.found) + 1:,} costs {', '.join(bounds)}")
    return " · ".join([f"{listing.seconds:.1f} s", *parts[::-1]])


def describe_count(listing: Listing) -> str:
    count, unproven = listing.listed_count, sum(not row.solution.proven for row in listing.passing)
    parts = [counted(count, "point" if isinstance(listing, FrontListing) else "solution")]
    if unproven:
        parts.append("unproven" if unproven == count else f"{unproven:,} unproven")
    return ", ".join(parts) + (f" · {len(listing.kept):,} kept" if listing.kept else "")


def _activity(listing: Listing) -> str:
    if listing.failure:
        return f"{listing.failure}; its solutions are kept"
    if listing.running:
        endless = " until stopped" if listing.wanted == ENDLESS else ""
        return f"searching{endless}: {listing.answer.activity}"
    if isinstance(listing, FrontListing):
        return front_activity(listing)
    if listing.ending or (listing.diverse_set is not None and listing.diverse_set.proven):
        return "done"
    if listing.stopped:
        return "stopped"
    if listing.query.mode.is_set:
        return "time is up; keep going to search on"
    return f"{counted(listing.listed_count, 'solution')} listed; more on request"


def verdict(listing: Listing, lower: Cost | None, best: Cost | None) -> str:
    """What is proven about the list as a whole. The optimum lies from `lower` to `best`."""
    if not listing.listed_count and not listing.ending:
        trying = f" Trying: {tried}." if listing.running and (tried := listing.answer.tried) else ""
        return f"No solution is known yet.{trying}"
    if isinstance(listing, FrontListing):
        sentences = [front_verdict(listing, _under(listing))]
    elif listing.spread is not None:
        shortfall = shortfall_text(listing.spread, listing.query.mode.size)
        sentences = [spread_text(replace(listing.spread, shortfall=shortfall), _under(listing))]
    elif not listing.query.mode.ranked:
        sentences = [_cover(listing)]
    elif listing.found:
        sentences = [_optimum(listing)]
    else:
        sentences = ["No solution." if best is None else _unproven_optimum(lower, best)]
    if aside := sum(pin.kind == "rule" for pin in listing.query.pins):
        sentences.insert(0, f"With {counted(aside, 'rule')} set aside:")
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


def margin(listing: Listing, lower: Cost | None, best: Cost | None) -> str:
    within = listing.query.within
    if within is None or listing.ending == "within":  # then the verdict names it
        return ""
    if best is None or lower == best:
        return f"Within {within} of the optimum."
    return f"Within {within} of {format_cost(best)}, the best so far."


def standing(backbone: Backbone, kind: str, number: int) -> str:
    """Other terms may add up to the same value, so an objective is never said to be open."""
    states = backbone.variable_states if kind == "variable" else backbone.clause_states
    amount = None if kind == "variable" else amount_at(backbone.instance, number)
    own = states[amount.indices] if amount else states[number - 1 : number]
    if (own == State.OPEN).any():
        return "terms open" if amount and amount.is_objective else "open"
    return "?" if (own == State.UNKNOWN).any() else "settled"


def rule_sections(
    conflict: Pins | None, trouble: Explanation
) -> list[tuple[str, tuple[Rule, ...]]]:
    """Headings with their rules, for when there is no solution."""
    if not conflict:
        return [
            (conflict_heading(trouble), trouble.conflict),
            (repair_heading(trouble), trouble.repair),
        ]
    rules = these_rules(len(trouble.conflict))
    heading = f"The {'pin contradicts' if len(conflict) == 1 else 'pins contradict'} {rules}"
    return [(heading, trouble.conflict)] if trouble.conflict else []


def open_proofs(listing: Listing, lower: Cost | None, best: Cost | None) -> list[str]:
    """Notes for an export."""
    if best is None or lower == best or not (listing.query.mode.ranked or listing.query.within):
        return []
    notes = [f"the best cost in hand is {format_cost(best)}, which is not proven to be the optimum"]
    notes += ["the margin counts from that cost"] if listing.query.within else []
    return notes + ([] if lower is None else [f"lower bound {format_cost(lower)} on the optimum"])


def _unproven_optimum(lower: Cost | None, best: Cost) -> str:
    if lower == best:
        return f"Optimum {format_cost(best)}, proven. The ranks are not proven yet."
    bound = "" if lower is None else f" The optimum is at least {format_cost(lower)}."
    return f"Best so far: cost {format_cost(best)}, unproven.{bound}"


def no_solution(instance: Instance, conflict: PinConflict) -> str:
    if conflict.pins is None:
        search = "Looking for the pins at fault..." if conflict.running else conflict.failure or ""
        return f"No solution under these pins. {search}".strip()
    if not conflict.pins and instance.meaning.hard_labels:
        return "No solution: the rules contradict each other."
    if not conflict.pins:
        return "No solution: the hard clauses are unsatisfiable."
    pins = "; ".join(pin.describe(instance) for pin in conflict.pins)
    least = least_costs(conflict.cap_conflict, "Under the other pins" * conflict.has_other_pins)
    if len(conflict.pins) == 1:
        return f"No solution: this pin cannot hold: {pins}.{least}"
    return f"No solution: these {len(conflict.pins)} pins cannot hold together: {pins}.{least}"


def least_costs(blamed: CapConflict | None, lead: str) -> str:
    """Sentences to follow another, on what each group at fault must cost."""
    lines = blamed.least_lines if blamed else []
    lines = [f"{lead}, {line}" if lead else line for line in lines]
    # A group's name keeps its case.
    return "".join(
        f" {line[0].upper() + line[1:] if line.startswith(('the ', 'with ')) else line}."
        for line in lines
    )


def _under(listing: Listing) -> str:
    return " under the pins" if any(pin.kind != "rule" for pin in listing.query.pins) else ""


def _optimum(listing: Listing) -> str:
    found = listing.found
    best = found[0].solution
    optimum = f"Optimum {format_cost(best.cost)}{_under(listing)}"
    if listing.query.mode.size > 1:  # ties may hide nearer than the distance
        return f"{optimum}, proven."
    if not len(listing.instance.soft) and listing.instance.distinction.variables is None:
        return f"{optimum}, proven. Without wishes, all solutions count as one."
    ties = bisect_right(found, best.units, key=lambda row: row.solution.units)
    beyond = listing.answer.lower_bound is not None and listing.answer.lower_bound > best.cost
    if ties < len(found) or listing.ending or beyond:
        return f"{optimum}, proven" + (
            " and unique." if ties == 1 else f": {ties:,} solutions tie."
        )
    return f"{optimum}, proven" + ("." if ties == 1 else f": at least {ties:,} solutions tie.")


def _cover(listing: Listing) -> str:
    count, best = listing.listed_count, listing.diverse_set
    if not count:
        return "No solution."
    if best is None:
        unproven = sum(not row.solution.proven for row in listing.listed)
        proof = f"{unproven:,} unproven" if unproven else "each proven to add the most"
        return f"{counted(count, 'step')}, {proof}."
    k = listing.query.mode.size
    if best.saturated:
        fewer = f"Fewer than {k:,} are enough: no" if count < k else "No"
        return f"{fewer} number of solutions covers more, proven."
    if best.proven:
        return f"No set of {k:,} covers more, proven."
    short = f": {count:,} of {k:,}, as no other adds to it" if count < k else ""
    return f"Best set so far, unproven{short}."
