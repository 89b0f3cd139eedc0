"""An exploration as the JSON of a saved file. `restoring.py` reads it back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from explorer.exploration.all_listings import AllListings
from explorer.exploration.front_listing import FrontListing
from explorer.exploration.history import History
from explorer.exploration.listing import Listing
from explorer.exploration.pins import Pin, Pins
from explorer.exploration.query import Query, Row
from explorer.values.costs import format_cost
from explorer.values.instance import Instance
from explorer.values.over import as_ranges
from explorer.values.solution import Solution


@dataclass(frozen=True)
class State:
    all_listings: AllListings
    history: History
    starred: Sequence[Row] = ()
    marked: Row | None = None
    over: str | None = None
    warnings: Sequence[str] = ()


def content(state: State, in_view: Query) -> dict[str, Any]:
    queries = list(state.all_listings.listings)

    def row_json(row: Row) -> dict[str, Any]:
        return {"list": queries.index(row.query), "rank": row.rank} | _solution_json(row.solution)

    return {
        "first": state.all_listings.first,
        "history": [_pins_json(pins) for pins in state.history.states],
        **_over_json(state.all_listings.steered((), state.over)),
        "position": state.history.position,
        "left_fronts": [
            {"position": position, "groups": list(groups)}
            for position, groups in state.history.fronts.items()
        ],
        "in_view": queries.index(in_view),
        "lists": [_listing_json(listing) for listing in state.all_listings.listings.values()],
        "starred": [row_json(row) for row in state.starred],
        "marked": state.marked and row_json(state.marked),
    }


def _over_json(instance: Instance) -> dict[str, Any]:
    distinction = instance.distinction
    return {
        "over": distinction.spec or None,
        "over_variables": as_ranges(distinction.variables) or None,
    }


def _pins_json(pins: Pins) -> list[dict[str, Any]]:
    return list(map(_pin_json, pins))


def _pin_json(pin: Pin) -> dict[str, Any]:
    is_amount = pin.weighs or pin.kind in ("cap", "change")
    value = format_cost(pin.weight) if is_amount else pin.value
    name = {"name": pin.name} if pin.kind in ("cap", "first", "near") else {}
    return {"kind": pin.kind, "number": pin.number, "value": value, **name}


def _solution_json(solution: Solution) -> dict[str, Any]:
    cost = format_cost(solution.cost)
    return {"cost": cost, "proven": solution.proven, "values": solution.packed_values.hex()}


def _front_json(listing: FrontListing) -> dict[str, Any]:
    return {"groups": list(listing.groups), "full": listing.is_full, "stopped": listing.stopped}


def _listing_json(listing: Listing) -> dict[str, Any]:
    query, bound = listing.query, listing.answer.lower_bound
    best, spread = listing.best_set, listing.spread
    needed = None if spread is None else spread.needed_within
    front = _front_json(listing) if isinstance(listing, FrontListing) else {}
    members, unproven = (
        ([], listing.passing) if best is None and not front else (listing.passing, [])
    )
    solutions = [row.solution for row in listing.found + members]
    if spread is not None:  # in a file, the members carry the spread's proof
        solutions = [replace(each, proven=spread.proven) for each in solutions]
    return {
        "mode": query.mode.kind,
        "size": query.mode.size,
        **front,
        "within": query.within and str(query.within),
        **_over_json(listing.instance),
        "pins": _pins_json(query.pins),
        "ending": listing.ending,
        "selected": min(listing.cursor, listing.row_count) + 1,
        "chosen": listing.chosen,
        "milliseconds": round(listing.seconds * 1000),
        "upper_bound": None if best is None else format_cost(best.upper_bound),
        "saturated": None if listing.diverse_set is None else listing.diverse_set.saturated,
        "needed_within": None if needed is None else format_cost(needed),
        "none_beyond": None if spread is None else spread.none_beyond,
        "provisional": None if best is None else best.provisional,
        "lower_bound": None if bound is None else format_cost(bound),
        "solutions": [_solution_json(each) for each in solutions],
        "unproven": [_solution_json(row.solution) for row in unproven],
        "kept": [_solution_json(row.solution) for row in listing.kept],
    }
