"""Solutions as text to take away, with all that a reader must know about them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from explorer.exploration.all_listings import AllListings
from explorer.exploration.earlier import recast, without_changes
from explorer.exploration.front_listing import FrontListing
from explorer.exploration.group_kinds import GROUP_KINDS
from explorer.exploration.group_pins import of_kind, pins_in
from explorer.exploration.listing import Listing
from explorer.exploration.pins import steer
from explorer.exploration.query import Query, Row
from explorer.formats.results import TABLE_FORMATS, SolutionSet, results_text
from explorer.formats.scope import scope_notes
from explorer.formats.table_results import TableWriter
from explorer.text.drawing import Draw
from explorer.values.arguments import require_choice
from explorer.values.costs import format_cost
from explorer.values.distinction import BY_WISHES
from explorer.values.front import Front
from explorer.values.instance import Instance
from explorer.values.layout import Layout
from explorer.values.solution import Solution
from explorer.worker.answer import Bounds

EXPORT_SCOPES = ("selected", "starred", "all")
# Each format with the ending of its files. The explorers offer the first, which is for people.
EXPORT_FORMATS = {
    "html": ".html",
    "literals": ".txt",
    "bits": ".txt",
    "json": ".json",
    "csv": ".csv",
}
WCNF = "wcnf"  # no solutions, but the instance under the pins
ALL_FORMATS = EXPORT_FORMATS | TABLE_FORMATS  # the latter need a family of variables
ENDINGS = ALL_FORMATS | {WCNF: ".wcnf"}


@dataclass(frozen=True)
class Export:
    """A snapshot, so that the slow part of an export holds up no search and no screen."""

    instance: Instance
    rows: Sequence[Row]
    notes: Sequence[str]
    exhausted: bool = False
    diverse_set: SolutionSet | None = None
    bounds: Sequence[Bounds] = ()
    compared_with: Sequence[Solution] = ()
    stepwise: bool = False
    layout: Layout | None = None  # the one in view
    draw: Draw | None = None
    front: Front | None = None  # of which the rows are some points, for the report's picture

    def text(self, format: str) -> str:
        require_choice("the format", format, list(ALL_FORMATS))
        solutions, ranks = [row.solution for row in self.rows], [row.rank for row in self.rows]
        if format == "html":
            from explorer.report import html_report

            solutions, caveat = _with_the_same_wishes(solutions)
            repeated = _point_notes(self.rows) if self.front else []
            return html_report(
                self.instance,
                solutions,
                notes=[*(note for note in self.notes if note not in repeated), *caveat],
                ranks=ranks,
                diverse_set=self.front or self.diverse_set,
                stepwise=self.stepwise,
                bounds=self.bounds,
                compared_with=self.compared_with,
                draw=self.draw,
                layout=self.layout,
            )
        places = [None if row.kept else row.rank for row in self.rows]
        # As the command line writes them, which `verify` reads.
        notes = [
            *self.notes,
            *scope_notes(self.instance.changed(distinction=BY_WISHES, assumed=())),
        ]
        if format in TABLE_FORMATS:
            writer = TableWriter(self.instance, format, notes, self.diverse_set, self.layout)
            body = chain.from_iterable(map(writer.add, places, solutions))
            return "".join([writer.head(), *body, writer.tail(self.exhausted)])
        return results_text(
            self.instance,
            solutions,
            "json" if format == "json" else "csv" if format == "csv" else "competition",
            v_format="bits" if format == "bits" else "literals",
            notes=notes,
            ranks=places,
            exhausted=self.exhausted,
            diverse_set=self.diverse_set,
        )


def _with_the_same_wishes(solutions: list[Solution]) -> tuple[list[Solution], list[str]]:
    """A report sets them side by side, which changes from different solutions would not allow."""
    instances = {each.instance for each in solutions}
    if len({of_kind(pins_in(each), "near") for each in instances}) < 2:
        return solutions, []
    plain = [recast(without_changes(each.instance), each) for each in solutions]
    return plain, ["these are not all near the same solution, so changes and proofs are left out"]


def format_meant(name: str, chosen: str) -> str:
    """A file name that ends in .csv means CSV, whatever was chosen before."""
    meant = [format for format, own in ENDINGS.items() if own == os.path.splitext(name)[1]]
    return meant[0] if meant and chosen not in meant else chosen


def _described(all_listings: AllListings, query: Query) -> tuple[Instance, list[str]]:
    """The instance for an export, and the notes.

    It gives the size of what the user wrote, so it has only the pins about groups, which every
    format states itself. The others are in the notes.
    """
    about_groups = of_kind(query.pins, *GROUP_KINDS)
    others = replace(query, pins=tuple(pin for pin in query.pins if pin not in about_groups))
    instance = steer(all_listings.instance, about_groups)
    distinction = all_listings.listing(query).instance.distinction
    return instance.changed(distinction=distinction), others.notes(all_listings.instance)


def whole_list(all_listings: AllListings, listing: Listing) -> Export:
    """A list of the other kind under the same pins is shown beside it."""
    instance, notes = _described(all_listings, listing.query)
    if isinstance(listing, FrontListing):
        return Export(instance, listing.listed, notes, diverse_set=listing.front)
    ranked = listing.query.mode.ranked
    others = (each for each in all_listings.under(listing.query.pins) if each.listed_count)
    modes = ((each, each.query.mode) for each in others)
    other = next((each for each, mode in modes if mode.ranked != ranked and not mode.groups), None)
    return Export(
        instance,
        listing.listed,
        notes,
        exhausted=listing.ending in ("unsatisfiable", "all listed", "within"),
        diverse_set=listing.best_set,
        bounds=list(listing.bounds),
        compared_with=[row.solution for row in other.listed] if other else (),
        stepwise=not ranked,
    )


def some_rows(all_listings: AllListings, rows: Sequence[Row]) -> Export:
    """Rows may come from several lists. Then each note says which of them it is about."""
    groups: dict[Query, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.query, []).append(row)
    ordered = [row for group in groups.values() for row in sorted(group, key=lambda row: row.rank)]
    if len(groups) == 1:
        instance, notes = _described(all_listings, rows[0].query)
        listing = all_listings.listing(rows[0].query)
        are_listed = not any(row.kept for row in rows)
        front = listing.front if isinstance(listing, FrontListing) and are_listed else None
        return Export(instance, ordered, notes + _point_notes(ordered), front=front)
    original, notes, first = all_listings.instance, [], 1
    for query, group in groups.items():
        last = first + len(group) - 1
        which = f"entry {first}" if first == last else f"entries {first} to {last}"
        own = query.notes(original) + _point_notes(ordered[first - 1 : last])
        notes += [f"{which}: {note}" for note in own or ["top-k, without pins"]]
        first = last + 1
    return Export(original, ordered, notes)


def _point_notes(rows: Sequence[Row]) -> list[str]:
    """Some points are no front, so they go as a list, whose format may not give these costs."""
    return [
        f"{row.name} costs "
        + ", ".join(f"{name} {format_cost(row.solution.costs[name])}" for name in groups)
        for row in rows
        if (groups := row.query.mode.groups)
    ]
