"""The answer to the last "Why?"."""

from explorer.exploration import Exploration
from explorer.nb.compare_tab import share_html
from explorer.nb.panel import button
from explorer.nb.part import Action, Part
from explorer.text.display import paragraph, rule_list, wish_table
from explorer.text.wishes import words_for


class WhyTab(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(grant=lambda _: self._grant())

    def refresh(self) -> None:
        why = self.exploration.question
        if why is None:
            noun = words_for(self.exploration.instance).noun
            hint = f'Press "Why?" beside a {noun} in the Inspect tab.'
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
                    else ("satisfy", "falsify")
                )
                parts += [
                    share_html(f"It would {won}", why.exchange.only_a),
                    share_html(f"In exchange it would {lost}", why.exchange.only_b),
                ]
            parts.append(paragraph("", lead=why.describe_obstacles()))
            parts.append(wish_table(why.in_the_way))
            parts.append(rules)
            text = f"Pin it as {why.describe_pin()}"
            enabled = why.pin not in self.exploration.pins
            parts.append(f"<p>{button(text, 'grant', enabled=enabled)}</p>")
        self.widget.show(*parts)

    def _grant(self) -> None:
        if why := self.exploration.question:
            self.exploration.pin(why.pin)
