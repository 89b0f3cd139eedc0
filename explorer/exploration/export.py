"""Solutions as text to take away, with all that a reader must know about them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from explorer.exploration.all_listings import AllListings
from explorer.exploration.listing import Listing
from explorer.exploration.query import Query, Row
from explorer.formats.results import results_text
from explorer.formats.table_results import TABLE_FORMATS, TableWriter
from explorer.text.drawing import Draw
from explorer.values.arguments import require_choice
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.layout import Layout
from explorer.values.solution import DiverseSet, Solution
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
ALL_FORMATS = EXPORT_FORMATS | TABLE_FORMATS  # the latter need a family of variables


@dataclass(frozen=True)
class Export:
    """A snapshot, so that the slow part of an export holds up no search and no screen."""

    instance: Instance
    rows: Sequence[Row]
    notes: Sequence[str]
    exhausted: bool = False
    diverse_set: DiverseSet | Spread | None = None
    bounds: Sequence[Bounds] = ()
    compared_with: Sequence[Solution] = ()
    stepwise: bool = False
    layout: Layout | None = None  # the one in view
    draw: Draw | None = None

    def text(self, format: str) -> str:
        require_choice("the format", format, list(ALL_FORMATS))
        solutions, ranks = [row.solution for row in self.rows], [row.rank for row in self.rows]
        if format == "html":
            from explorer.report import html_report

            return html_report(
                self.instance,
                solutions,
                notes=self.notes,
                ranks=ranks,
                diverse_set=self.diverse_set,
                stepwise=self.stepwise,
                bounds=self.bounds,
                compared_with=self.compared_with,
                draw=self.draw,
                layout=self.layout,
            )
        places = [None if row.kept else row.rank for row in self.rows]
        if format in TABLE_FORMATS:
            writer = TableWriter(self.instance, format, self.notes, self.diverse_set, self.layout)
            body = chain.from_iterable(map(writer.add, places, solutions))
            return "".join([writer.head(), *body, writer.tail(self.exhausted)])
        return results_text(
            self.instance,
            solutions,
            "json" if format == "json" else "csv" if format == "csv" else "competition",
            v_format="bits" if format == "bits" else "literals",
            notes=self.notes,
            ranks=places,
            exhausted=self.exhausted,
            diverse_set=self.diverse_set,
        )


def format_meant(name: str, chosen: str) -> str:
    """A file name that ends in .csv means CSV, whatever was chosen before."""
    meant = [format for format, own in ALL_FORMATS.items() if own == os.path.splitext(name)[1]]
    return meant[0] if meant and chosen not in meant else chosen


def _without_pins(original: Instance, steered: Instance) -> Instance:
    """An export gives the size of what the user wrote. The pins are in its notes."""
    return original.changed(distinction=steered.distinction)


def whole_list(original: Instance, listing: Listing, others: Sequence[Listing]) -> Export:
    """`others` are the lists under the same pins: one of the other kind is shown beside it."""
    ranked = listing.query.mode.ranked
    other = next(
        (each for each in others if each.listed_count and each.query.mode.ranked != ranked), None
    )
    return Export(
        _without_pins(original, listing.instance),
        listing.listed,
        listing.query.notes(original),
        exhausted=listing.ending in ("unsatisfiable", "all listed", "within"),
        diverse_set=listing.best_set,
        bounds=list(listing.bounds),
        compared_with=[row.solution for row in other.listed] if other else (),
        stepwise=not ranked,
    )


def some_rows(all_listings: AllListings, rows: Sequence[Row]) -> Export:
    """Rows may come from several lists. Then each note says which of them it is about."""
    groups: dict[Query, list[Row]] = {}
    original = all_listings.with_changes(rows[0].query.pins)
    for row in rows:
        groups.setdefault(row.query, []).append(row)
    ordered = [row for group in groups.values() for row in sorted(group, key=lambda row: row.rank)]
    if len(groups) == 1:
        return Export(
            _without_pins(original, rows[0].solution.instance),
            ordered,
            rows[0].query.notes(original),
        )
    notes, first = [], 1
    for query, group in groups.items():
        last = first + len(group) - 1
        which = f"entry {first}" if first == last else f"entries {first} to {last}"
        notes += [f"{which}: {note}" for note in query.notes(original) or ["top-k, without pins"]]
        first = last + 1
    return Export(original, ordered, notes)
