"""Caps, priorities, earlier solutions and fronts from the JSON of a saved file."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from explorer.engine.events import FrontChanged
from explorer.exploration.front_listing import FrontListing, unbeaten
from explorer.exploration.group_pins import in_order, require_groups
from explorer.exploration.pins import Pin, PinKind, Pins, checked_pin
from explorer.formats.saved_fields import Field
from explorer.values.errors import UsageError
from explorer.values.front import vector_of
from explorer.values.groups import front_groups
from explorer.values.instance import Instance
from explorer.values.settings import ENDLESS
from explorer.values.solution import Solution


@contextmanager
def blamed_on(field: Field) -> Iterator[None]:
    """What would be a user's mistake is a fault of the file here."""
    try:
        yield
    except UsageError as error:
        raise field.error(f"does not fit the instance: {error}") from None


def group_pin(entry: Field, kind: PinKind, instance: Instance) -> Pin:
    name = "" if kind == "change" else entry["name"].text()
    if kind == "first":
        return Pin(kind, entry["number"].integer(1, ENDLESS), True, name)
    value = entry["value"].text()
    with blamed_on(entry):
        return checked_pin(instance, Pin(kind, 0, value, name))


def with_groups_checked(field: Field, pins: Pins, instance: Instance) -> Pins:
    with blamed_on(field):
        require_groups(instance, pins)
    return in_order(instance, pins)


def groups_of(field: Field, instance: Instance) -> tuple[str, ...]:
    names = [entry.text() for entry in field.entries()]
    with blamed_on(field):
        return front_groups(instance, names)


def check_first(field: Field, solutions: Sequence[Solution], listed: Sequence[Solution]) -> None:
    """Once one is proven, the groups that come first cost the same in the whole list."""
    first = solutions[0].instance.first if any(each.proven for each in solutions) else ()
    if first and len({vector_of(each, first) for each in listed}) > 1:
        raise field.error("has solutions that differ in the cost of a group that comes first")


def fill_front(field: Field, listing: FrontListing, solutions: Sequence[Solution]) -> None:
    vectors = [vector_of(each, listing.groups) for each in solutions]
    if vectors != unbeaten(vectors):
        raise field["solutions"].error("is no front: a point is out of order, twice or beaten")
    ending = field["ending"].choice((None, "proven" if solutions else "unsatisfiable"))
    is_full = field["full"].flag()
    if ending and (is_full or not all(each.proven for each in solutions)):
        raise field["ending"].error("calls a front complete that is full or has an unproven point")
    points = dict(zip(vectors, solutions, strict=True))
    listing.answer.take(FrontChanged(points, (), True, bool(ending), is_full))
    listing.stopped = field["stopped"].flag()
    listing.show_answer()
