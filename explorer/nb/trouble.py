"""In place of the solutions when there is none: rules to set aside, or caps to raise."""

from explorer.exploration import Exploration
from explorer.exploration.wording import rule_sections
from explorer.nb.panel import button, line
from explorer.nb.part import Action, Part
from explorer.text.clause_names import rule_text
from explorer.text.display import ROWS, paragraph, remainder, table
from explorer.values.caps import Cap
from explorer.values.costs import format_cost
from explorer.values.rules import Rule


class Trouble(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(
            aside=self._set_aside, repair=lambda _: self._repair(), loosen=self._loosen
        )
        self._rules: dict[int, Rule] = {}  # on show, by their first clause

    def refresh(self) -> None:
        exploration, trouble = self.exploration, self.exploration.explanation
        self._rules, parts = {}, [self._ways_out()]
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
        is_stuck = exploration.listing.ending == "unsatisfiable"
        # With pins, the verdict says what is being looked for.
        if is_stuck and exploration.busy and not any(parts) and not exploration.pins:
            parts.append(paragraph("Looking for the rules at fault…", quiet=True))
        self.widget.show(*parts)

    def _ways_out(self) -> str:
        buttons = [
            button(f"Raise the cap on {cap.group} to {format_cost(cap.most)}", "loosen", place)
            for place, cap in enumerate(self._looser_caps())
        ]
        return f"<p>{line(*buttons)}</p>" if buttons else ""

    def _looser_caps(self) -> list[Cap]:
        """Each resolves the conflict, as a solution has been found with it."""
        blamed = self.exploration.cap_conflict
        return [Cap(*each) for each in blamed.in_hand.items()] if blamed else []

    def _loosen(self, place: int) -> None:
        for cap in self._looser_caps()[place : place + 1]:
            self.exploration.cap(*cap)

    def _set_aside(self, first: int) -> None:
        self.exploration.set_aside(*filter(None, [self._rules.get(first)]))

    def _repair(self) -> None:
        if trouble := self.exploration.explanation:
            self.exploration.set_aside(*trouble.repair)
