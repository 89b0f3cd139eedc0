"""An exploration from the JSON of a saved file.

Every solution that is read back is evaluated again, and its list checked for order and
distinctness. That none is missing cannot be checked without solving again, so proofs are taken
on trust, and only from a file that is as it was written.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, pairwise

from explorer.engine.events import InHand
from explorer.exploration.all_listings import AllListings
from explorer.exploration.front_listing import FrontListing
from explorer.exploration.group_kinds import GROUP_KINDS
from explorer.exploration.history import History
from explorer.exploration.listing import Listing
from explorer.exploration.listing_kinds import SetListing, with_gains
from explorer.exploration.pins import PIN_KINDS, Pin, Pins, checked_pin, range_of
from explorer.exploration.query import LARGEST_SIZE, MODE_KINDS, Mode, Query, Row
from explorer.exploration.restoring_groups import (
    blamed_on,
    check_first,
    fill_front,
    group_pin,
    groups_of,
    with_groups_checked,
)
from explorer.exploration.saving import State
from explorer.formats.saved import Saved
from explorer.formats.saved_fields import Field
from explorer.values.clauses import Bools
from explorer.values.costs import format_cost
from explorer.values.errors import UsageError
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.over import as_ranges, over
from explorer.values.settings import ENDLESS, Settings
from explorer.values.solution import (
    DiverseSet,
    InfeasibleError,
    Solution,
    coverage_units,
    evaluate,
    unpack,
)
from explorer.values.within import Within
from explorer.worker.answer import Listed

_ENDINGS = (None, "unsatisfiable", "all listed", "within", "all covered", "proven")
_COST_DIGITS = 250  # a sum of long weights is longer than any of them
_NEIGHBOURS = 50  # how far back a distance is checked, which keeps loading linear
_EDITED = (
    "the saved exploration was edited, so its proofs no longer count: "
    "pins and stars are kept, and the lists are found anew"
)


def restore(saved: Saved, settings: Settings) -> tuple[State, Query]:
    """The state, and the query in view. Raises `InputError`."""
    root, instance = saved.exploration, saved.instance
    states = [_pins(entry, instance) for entry in root["history"].entries()]
    history = History(states, root["position"].integer(0, len(states) - 1))
    all_listings = AllListings(instance, settings, root["first"].integer(1, ENDLESS))
    for entry in root["left_fronts"].entries_if_any():
        position = entry["position"].integer(1, len(states) - 1)
        before = all_listings.with_changes(states[position - 1])
        history.fronts[position] = groups_of(entry["groups"], before)
    listings = [_listing(entry, all_listings, saved.edited) for entry in root["lists"].entries()]

    def listing_at(index: Field) -> Listing:
        return listings[index.integer(0, len(listings) - 1)]

    def row(field: Field) -> Row:
        listing = listing_at(field["list"])
        (solution,) = _solutions([field], listing.instance)
        solution = replace(solution, proven=solution.proven and not saved.edited)
        return Row(solution, field["rank"].integer(1, ENDLESS), listing.query)

    starred = [row(entry) for entry in root["starred"].entries()]
    marked = row(root["marked"]) if root["marked"].present else None
    warnings = [_EDITED] if saved.edited else []
    state = State(all_listings, history, starred, marked, _over(root, instance), warnings)
    return state, listing_at(root["in_view"]).query


def _over(owner: Field, instance: Instance) -> str | None:
    """Names may have changed since. The proofs are about the variables that they meant then."""
    if not owner["over"].present:
        return None
    meant = owner["over_variables"]
    with blamed_on(meant):
        numbers = over(instance, meant.text()).distinction.variables
    assert numbers is not None
    with suppress(UsageError):
        named = over(instance, owner["over"].text()).distinction
        if as_ranges(named.variables) == as_ranges(numbers):
            return named.spec
        if named.spec == "all" and (helper := instance.meaning.first_helper):
            # It once had the helpers too. In two parts, it stays apart from a list over `1-N`.
            parts = numbers[numbers < helper], numbers[numbers >= helper]
            return ",".join(as_ranges(part) for part in parts if len(part))
    return as_ranges(numbers)


def _pins(field: Field, instance: Instance) -> Pins:
    pins: dict[object, Pin] = {}
    for entry in field.entries():
        kind = entry["kind"].choice(PIN_KINDS)
        if kind in GROUP_KINDS:
            pin = group_pin(entry, kind, instance)
            pins[pin.place] = pin
            continue
        number, value = entry["number"].integer(1, range_of(instance, kind)[1]), entry["value"]
        if kind == "rule":
            pin = Pin(kind, number, _ranges(value, len(instance.hard)))
        elif kind in ("amount", "rate", "cell"):
            pin = Pin(kind, number, value.amount() if kind == "rate" else value.text())
            with blamed_on(entry):
                pin = checked_pin(instance, pin)
        else:
            pin = Pin(kind, number, value.amount() if kind == "weight" else value.flag())
        pins[pin.place] = pin
    return with_groups_checked(field, tuple(pins.values()), instance)


def _ranges(field: Field, highest: int) -> str:
    text = field.text()
    if re.fullmatch(r"(?:[0-9]{1,12}(?:-[0-9]{1,12})?,)++", f"{text},"):
        ends = [0, *map(int, re.split("[-,]", text)), highest + 1]
        if all(first < second for first, second in pairwise(ends)):
            return text
    raise field.error(f"must be rising ranges of hard clauses, from 1 to {highest}")


def _solutions(fields: Sequence[Field], instance: Instance) -> list[Solution]:
    size = (instance.variable_count + 7) // 8

    def values(field: Field) -> Bools:
        text = field.text()
        if len(text) != 2 * size or not re.fullmatch("[0-9a-fA-F]*", text):
            raise field.error(f"must be {2 * size:,} hexadecimal digits")
        return unpack(bytes.fromhex(text), instance.variable_count)

    solutions: list[Solution] = []
    for first in range(0, len(fields), 8):
        batch = fields[first : first + 8]
        evaluated = evaluate(instance, [values(field["values"]) for field in batch])
        for field in batch:
            try:
                solution = next(evaluated)
            except InfeasibleError:
                raise field.error("is no solution: it falsifies a hard clause or a pin") from None
            if solution.cost != field["cost"].amount(_COST_DIGITS):
                raise field["cost"].error(f"is wrong: the cost is {format_cost(solution.cost)}")
            solutions.append(replace(solution, proven=field["proven"].flag()))
    return solutions


def _listing(field: Field, all_listings: AllListings, edited: bool) -> Listing:
    mode = Mode(field["mode"].choice(MODE_KINDS), field["size"].integer(1, LARGEST_SIZE))
    try:
        within = Within.parse(field["within"].text()) if field["within"].present else None
    except UsageError:
        raise field["within"].error("must be an amount or a percentage") from None
    pins = _pins(field["pins"], all_listings.instance)
    if mode.kind == "front":
        mode = Mode("front", groups=groups_of(field["groups"], all_listings.with_changes(pins)))
        if within:
            raise field["within"].error("must be null in this mode")
    query = Query(mode, within, pins, _over(field, all_listings.instance))
    if query.over and (mode.covers or mode.groups):
        raise field["over"].error("must be null in this mode")
    if query in all_listings.listings:
        raise field.error("repeats an earlier list")
    listing = all_listings.listing(query)
    solutions = _solutions(field["solutions"].entries(), listing.instance)
    candidates, kept = (
        [replace(each, proven=False) for each in _solutions(part.entries(), listing.instance)]
        for part in (field["unproven"], field["kept"])
    )
    if mode.ranked:
        _check_ranking(field["solutions"], solutions, candidates, mode.size)
    check_first(field["solutions"], solutions, [*solutions, *candidates])
    all_listings.known.add([*solutions, *candidates, *kept], query.pins)
    if edited:
        return listing
    if isinstance(listing, FrontListing):
        fill_front(field, listing, solutions)
    elif mode.kind == "spread":
        _fill_spread(field, listing, solutions)
    elif isinstance(listing, SetListing):
        _fill_set(field, listing, solutions)
    else:
        _fill_list(listing, solutions, candidates)
    listing.answer.ending = field["ending"].choice(_ENDINGS)
    if field["lower_bound"].present:
        listing.answer.lower_bound = field["lower_bound"].amount(_COST_DIGITS)
    listing.hold(kept)
    listing.cursor = field["selected"].integer(1, listing.row_count + 1) - 1
    listing.chosen = field["chosen"].flag()
    listing.earlier_seconds = field["milliseconds"].integer(0, ENDLESS) / 1000
    if isinstance(listing, SetListing):
        listing.deadline = listing.seconds + (0 if solutions else listing.deadline)
    return listing


def _check_ranking(
    field: Field, solutions: list[Solution], candidates: list[Solution], distance: int
) -> None:
    if not all(solution.proven for solution in solutions):
        raise field.error("has an unproven solution among the ranked ones")
    listed = solutions + candidates
    if any(second.units < first.units for first, second in pairwise(listed)):
        raise field.error("is not in order of cost")
    if len({solution.identity for solution in listed}) < len(listed):
        raise field.error("has the same solution twice")
    for index, solution in enumerate(listed if distance > 1 else ()):
        earlier = listed[max(0, index - _NEIGHBOURS) : index]
        if any(solution.distance(other) < distance for other in earlier):
            raise field.error(f"has two solutions at a distance below {distance}")


def _fill_list(listing: Listing, solutions: list[Solution], candidates: list[Solution]) -> None:
    ranked = listing.query.mode.ranked
    listing.answer.arrived += (
        map(Listed, solutions) if ranked else with_gains(listing.instance, solutions)
    )
    listing.answer.take(InHand(tuple(candidates)))
    count = len(solutions) + len(candidates)
    listing.wanted = count if solutions else max(count, listing.wanted)
    listing.show_answer()


def _fill_set(field: Field, listing: SetListing, members: list[Solution]) -> None:
    if not field["upper_bound"].present:
        return
    instance = listing.instance
    coverage = instance.amount(coverage_units(instance, members))
    bound, total = field["upper_bound"].amount(_COST_DIGITS), instance.amount(instance.total_units)
    if not coverage <= bound <= total or len(members) > listing.query.mode.size:
        raise field.error("is a diverse set that does not fit its size or its bound")
    proven = coverage == bound and (bool(members) or field["ending"].value == "unsatisfiable")
    provisional = field["provisional"].flag()
    proven &= not provisional
    saturated = proven and field["saturated"].flag()
    solutions = tuple(replace(member, proven=proven) for member in members)
    listing.answer.diverse_set = DiverseSet(
        solutions, coverage, bound, total, proven, saturated, provisional
    )
    listing.show_answer()


def _fill_spread(field: Field, listing: Listing, members: list[Solution]) -> None:
    if not field["upper_bound"].present:
        return
    distances = [a.distance(b) for a, b in combinations(members, 2)]
    distance, bound = min(distances, default=0), int(field["upper_bound"].amount())
    if distance > bound or 0 in distances or len(members) > listing.query.mode.size:
        raise field.error("is a spread that does not fit its size or its bound")
    provisional = field["provisional"].flag()
    proven = distance == bound and not provisional and all(member.proven for member in members)
    needed = field["needed_within"].amount(_COST_DIGITS) if field["needed_within"].present else None
    listing.answer.spread = Spread(
        tuple(members), distance, bound, proven, provisional, needed, field["none_beyond"].flag()
    ).with_optimum(not provisional)
    listing.show_answer()
