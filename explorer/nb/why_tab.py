"""The answer to the last "Why?"."""

from explorer.exploration import Comparison, Exploration
from explorer.exploration.why import Why
from explorer.exploration.why_value import WhyValue
from explorer.nb.compare_tab import changes_html, share_html
from explorer.nb.panel import button
from explorer.nb.part import Action, Part
from explorer.text.differences import change_chips
from explorer.text.display import ROWS, paragraph, rule_list, wish_table


class WhyTab(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(grant=lambda _: self._grant())
        self._drawn: tuple[object, str] = None, ""

    def refresh(self) -> None:
        why = self.exploration.question
        if why is None:
            hint = 'Press "Why?" beside a wish or a variable in the Inspect tab'
            hint += ", or click a cell in the Table tab." if self.exploration.layout else "."
            self.widget.show(paragraph(hint, quiet=True))
            return
        instance, query = why.row.solution.instance, self.exploration.listing.query
        parts = [paragraph("", lead=why.describe_question())]
        if why.row.query != query:
            parts.append(paragraph(f"Asked about {why.row.describe(query)}.", quiet=True))
        parts.append(f'<div class="mx-verdict">{paragraph(why.describe_answer())}</div>')
        heading = why.describe_rules()
        rules = (
            paragraph("", lead=heading)
            + rule_list(self.exploration.instance, why.explanation.conflict)
            if why.explanation and heading
            else ""
        )
        if why.forbidden_by is not None:
            parts.append(rules)
        else:
            if why.exchange:
                won, lost = (
                    ("do better in", "do worse in")
                    if instance.meaning.amounts
                    else ("grant", "give up")
                )
                parts += [
                    share_html(f"It would {won}", why.exchange.only_a, "wish", "It would save"),
                    share_html(
                        f"In exchange it would {lost}", why.exchange.only_b, "wish", "It would add"
                    ),
                ]
                parts.append(self._changes(why, why.exchange))
            parts.append(paragraph("", lead=why.describe_obstacles()))
            parts.append(wish_table(why.in_the_way, noun="wish"))
            parts.append(rules)
            text = f"Pin it as {why.describe_pin()}" if why.is_about_wish else "Pin this change"
            enabled = why.pin not in self.exploration.pins
            parts.append(f"<p>{button(text, 'grant', enabled=enabled)}</p>")
        self.widget.show(*parts)

    def _changes(self, why: Why, exchange: Comparison) -> str:
        """Kept, as the tab is drawn again and again while a search runs."""
        layout = self.exploration.layout
        if self._drawn[0] != (exchange, layout):
            html = ""
            if layout:
                html = changes_html(exchange, layout, "The table is that of the other solution.")
            elif isinstance(why, WhyValue):
                html = change_chips(why.changes, ROWS, f"{why.describe_changes()}:")
            self._drawn = (exchange, layout), html
        return self._drawn[1]

    def _grant(self) -> None:
        if why := self.exploration.question:
            self.exploration.pin(why.pin)
