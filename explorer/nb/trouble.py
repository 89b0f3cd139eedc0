"""In place of the solutions when there is none: the rules at fault, to be set aside."""

from explorer.exploration import Exploration
from explorer.exploration.wording import rule_sections
from explorer.nb.panel import button
from explorer.nb.part import Action, Part
from explorer.text.clause_names import rule_text
from explorer.text.display import ROWS, paragraph, remainder, table
from explorer.values.rules import Rule


class Trouble(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(aside=self._set_aside, repair=lambda _: self._repair())
        self._rules: dict[int, Rule] = {}  # on show, by their first clause

    def refresh(self) -> None:
        exploration, trouble = self.exploration, self.exploration.explanation
        self._rules, parts = {}, []
        for heading, rules in rule_sections(exploration.conflict, trouble) if trouble else ():
            self._rules |= {rule.clauses[0]: rule for rule in rules[:ROWS]}
            rows = [
                (
                    button(
                        "Set aside",
                        "aside",
                        rule.clauses[0],
                        "Go on without it; Undo brings it back",
                    ),
                    rule_text(exploration.instance, rule),
                )
                for rule in rules[:ROWS]
            ]
            listed = table([], rows, text=[1]) if rows else ""
            parts += [paragraph("", lead=heading), listed, remainder(len(rules), ROWS)]
        if trouble and len(trouble.repair) > 1:
            parts.append(f"<p>{button('Set the whole repair aside', 'repair')}</p>")
        if not parts and exploration.listing.ending == "unsatisfiable" and exploration.busy:
            parts.append(paragraph("Looking for the rules at fault…", quiet=True))
        self.widget.show(*parts)

    def _set_aside(self, first: int) -> None:
        self.exploration.set_aside(*filter(None, [self._rules.get(first)]))

    def _repair(self) -> None:
        if trouble := self.exploration.explanation:
            self.exploration.set_aside(*trouble.repair)
