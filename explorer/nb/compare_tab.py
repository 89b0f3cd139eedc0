"""Two solutions side by side."""

from explorer.exploration import Comparison, Exploration, Row, Share
from explorer.nb.panel import button, line
from explorer.nb.part import Action, Part
from explorer.text.differences import change_chips, changes_between, differing_cells, differing_text
from explorer.text.display import chips, escape, paragraph, wish_table
from explorer.text.tables import key_html, marked_rows, table_html
from explorer.text.wishes import fold_changes, share_text, words_for
from explorer.values.costs import format_cost
from explorer.values.layout import Layout
from explorer.values.table import Table

_MOST_FLIPS, _MOST_CHANGES = 40, 20


class CompareTab(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(
            mark=lambda _: self._mark(), unmark=lambda _: exploration.mark(None)
        )
        self._shown: object = ()

    def refresh(self) -> None:
        exploration, pair = self.exploration, self.exploration.pair
        state = (pair, exploration.marked, exploration.listing, exploration.layout)
        if state == self._shown:
            return
        self._shown = state
        if pair is None:
            self.widget.show(paragraph("A comparison needs two solutions.", quiet=True))
            return
        comparison = exploration.compare(*pair)
        words = words_for(comparison.instance)
        buttons = line(
            button("Make B the new A", "mark", hint="A stays when the mode or the pins change"),
            button("Reset A", "unmark", enabled=exploration.marked is not None),
        )
        self.widget.show(
            paragraph(self._describe(pair[0], format_cost(comparison.cost_a)), lead="A:"),
            paragraph(self._describe(pair[1], format_cost(comparison.cost_b)), lead="B:"),
            f'<p>{buttons} <span class="mx-small">Select a row to make it B.</span></p>',
            f'<div class="mx-verdict">{paragraph(comparison.describe())}</div>',
            changes_html(comparison, exploration.layout, "The table is B's.")
            if exploration.layout
            else "",
            share_html(words.only_a, comparison.only_a),
            share_html(words.only_b, comparison.only_b),
            share_html(words.both, comparison.both),
            "" if exploration.layout else _flips(comparison),
        )

    def _mark(self) -> None:
        if pair := self.exploration.pair:
            self.exploration.mark(pair[1])

    def _describe(self, row: Row, cost: str) -> str:
        proof = "" if row.solution.proven else ", unproven"
        return f"{row.describe(self.exploration.listing.query)}, cost {cost}{proof}"


def share_html(heading: str, share: Share, noun: str = "", lead: str = "And") -> str:
    """Changes from an earlier solution are only counted, as the table tells them better."""
    share, changes = fold_changes(share)
    return (
        paragraph(share_text(share, noun or "clause"), lead=f"{heading}:")
        + wish_table(share, noun=noun)
        + paragraph(f"{lead} {changes}.") * bool(changes)
    )


def changes_html(comparison: Comparison, layout: Layout, whose: str) -> str:
    """B's table, marked where it is not as A's, and each change in words."""
    before, after = Table(layout, comparison.a.values), Table(layout, comparison.b.values)
    differing = differing_cells(before, after)
    return (
        f"<p>{key_html('mx-differs', differing_text(differing))} {escape(whose)}</p>"
        + table_html(after, {"mx-differs": differing}, marked_rows(after, differing))
        + change_chips(changes_between(comparison.a, comparison.b, layout), _MOST_CHANGES)
    )


def _flips(comparison: Comparison) -> str:
    flipped, values = comparison.flipped, comparison.b.values
    count = f"{len(flipped):,}"
    named = comparison.instance.in_sight(flipped)
    if len(named) < len(flipped):
        flipped, count = named, f"{len(named):,} named, and {len(flipped) - len(named):,} unnamed"
    html = paragraph(count, lead="Variables that flip from A to B:")
    for word, value in (("true", True), ("false", False)):
        if len(variables := flipped[values[flipped - 1] == value]):
            names = map(comparison.instance.variable_name, variables[:_MOST_FLIPS].tolist())
            html += chips(list(names), len(variables), lead=f"Become {word}:")
    return html
