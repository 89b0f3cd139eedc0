"""The instance under some pins as a WCNF file, whose solutions are just those under the pins."""

from explorer.engine.caps.encoding import CapEncoding
from explorer.exploration.all_listings import AllListings
from explorer.exploration.group_pins import held_at, of_kind
from explorer.exploration.pins import Pins, in_words, steer
from explorer.formats.results import comment_lines
from explorer.formats.wcnf import wcnf_text
from explorer.values.errors import UsageError


def pins_as_caps(all_listings: AllListings, pins: Pins) -> tuple[Pins, list[str]]:
    """With notes on them. WCNF has no priorities, so a group that comes first gets a cap."""
    original = all_listings.instance
    notes = [f"built in: {text}" for text, _ in in_words(original, pins, for_people=False)]
    if not (first := of_kind(pins, "first")):
        return pins, notes
    rows = (row for listing in all_listings.under(pins) for row in listing.listed)
    if (proven := next((row for row in rows if row.solution.proven), None)) is None:
        raise UsageError(
            f"WCNF can put {first[0].name} first only as a cap at the least that it can cost, "
            "which is not proven: wait for a proven solution, or set a cap in its place"
        )
    held = held_at(pins, proven.solution)
    notes += [
        f"built in: {held[pin].describe(original)}, the least that it can cost in its turn"
        for pin in first
    ]
    return tuple(held.values()), notes


def steered_wcnf(all_listings: AllListings, pins: Pins, notes: list[str]) -> str:
    instance = steer(all_listings.instance, pins)
    plain = CapEncoding(instance).instance if instance.caps else instance
    return comment_lines(notes) + wcnf_text(plain)
