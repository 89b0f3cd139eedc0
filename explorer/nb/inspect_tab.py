"""The selected solution's clauses and variables, each with the buttons that steer by it."""

import ipywidgets
import numpy as np

from explorer.exploration import Exploration, Row, find_clauses, find_variables
from explorer.exploration.inspection import Numbers, helper_count
from explorer.exploration.matrix import falsifies
from explorer.exploration.pins import OBJECTIVE_ADVICE
from explorer.nb.drawing import Drawing
from explorer.nb.panel import button, line, number_input
from explorer.nb.part import Action, Part, row
from explorer.text.clause_names import clause_label, clause_text
from explorer.text.display import FEW, Markup, escape, paragraph, remainder, table
from explorer.text.drawing import Draw
from explorer.text.plain import counted, shortened
from explorer.text.wishes import (
    amount_text,
    given_up_text,
    outcome_text,
    rate_name,
    speaks_of_wishes,
    verb_for,
    weight_value,
    words_for,
)
from explorer.values.amounts import Amount
from explorer.values.costs import format_cost
from explorer.values.instance import Instance
from explorer.values.near import are_changes, moved
from explorer.values.subtotals import Subtotal, subtotals
from explorer.values.wishes import Share, amount_at, given_up, wish_list, wishes_of

_PAGE, _MOST_SUBTOTALS = 15, 40
_LONGEST_FORMULA = 80
_VIEWS = {
    "Falsified": "The soft clauses that this solution falsifies",
    "All clauses": "All the soft clauses",
    "Private": "The wishes that no other solution in the list grants",
    "Variables": "The variables and their values",
}
_FOR_WISHES = {
    "Costs": "The wishes that this solution gives up, and the objectives",
    "All wishes": "All the wishes and objectives",
    **{name: _VIEWS[name] for name in ("Private", "Variables")},
}


class InspectTab(Part):
    def __init__(
        self, exploration: Exploration, act: Action, show_why: Action, draw: Draw | None
    ) -> None:
        super().__init__(exploration, act)
        self._views = views = _FOR_WISHES if speaks_of_wishes(exploration.instance) else _VIEWS
        self._view = ipywidgets.ToggleButtons(options=list(views), tooltips=list(views.values()))
        self._search = ipywidgets.Text(placeholder="Search", layout={"width": "150px"})
        self.watch(lambda: self._turn(0), self._view, self._search)
        self._heading = self.panel()
        self._table = self.panel(
            page=self._turn,
            why=lambda number: show_why(exploration.why(number)),
            why_value=lambda number: show_why(exploration.why_variable(number)),
            fold=self._fold,
            scale=lambda number, factor: exploration.scale(
                exploration.instance.meaning.groups[number], factor
            ),
            helpers=lambda _: self._toggle_helpers(),
            weigh=exploration.reweigh,
            satisfy=lambda number: exploration.pin_clause(number, True),
            falsify=lambda number: exploration.pin_clause(number, False),
            hold=exploration.pin_amount,
            true=lambda number: exploration.pin_variable(number, True),
            false=lambda number: exploration.pin_variable(number, False),
        )
        self._drawing = Drawing(draw)
        self.widget = ipywidgets.VBox(
            [self._heading, self._drawing.widget, row(self._view, self._search), self._table]
        )
        self._page = 0
        self._opened: str | None = None  # the subtotal whose clauses are shown
        self._titles: dict[int, str] = {}  # of those on show, by their first clause
        self._shows_helpers = False
        self._shown: object = None

    def refresh(self) -> None:
        selected, view = self.exploration.selected, self._view.value
        others = self.exploration.listing.revision if view == "Private" else None
        state = (
            selected,
            view,
            self._search.value,
            self._page,
            self._opened,
            self._shows_helpers,
            others,
            self.exploration.backbone,
        )
        if state == self._shown:
            return
        self._shown = state
        self._drawing.show(selected.solution if selected else None)
        if selected is None:
            self._heading.show(paragraph("No solution is selected.", quiet=True))
            self._table.show()
            return
        instance = selected.solution.instance
        self._heading.show(cost_line(selected))
        sums, numbers = self._summed_up(selected, self._numbers(selected))
        first = min(self._page, max(len(numbers) - 1, 0) // _PAGE) * _PAGE
        page = [int(number) for number in numbers[first : first + _PAGE]]
        if sums and not page:
            listed = ""
        elif not page:
            listed = paragraph(f"{self._views[view]}: none{' found' * bool(self._search.value)}.")
        elif view == "Variables":
            rows = [
                _variable_cells(selected, number, self._standing("variable", number))
                for number in page
            ]
            listed = table(
                ["No.", "Variable", "Value", "Backbone", "", "Pin as"], rows, text=(1, 2, 3)
            )
        else:
            rows = [
                _clause_cells(selected, number, self._standing("clause", number)) for number in page
            ]
            noun = words_for(instance).noun.capitalize()
            listed = table(["No.", noun, "Weight", "", "Pin as"], rows, text=(1,))
        self._table.show(sums, listed, _pages(first, len(numbers)), self._helper_line())

    def _standing(self, kind: str, number: int) -> Markup:
        standing, within = self.exploration.standing(kind, number), self.exploration.within
        among = f"solutions within {within}" if within else "optima"
        meaning = {
            "settled": f"The same in all {among}",
            "open": f"The {among} differ in it",
            "terms open": f"The {among} differ in its terms, and perhaps in its value",
        }
        word = "not yet known" if standing == "?" else standing
        return Markup(f'<span title="{escape(meaning.get(standing, ""))}">{word}</span>')

    def _summed_up(self, selected: Row, numbers: Numbers) -> tuple[str, Numbers]:
        """A table of subtotals, if there are any, and the clauses of the one that is open."""
        instance = selected.solution.instance
        is_plain = self._view.value == "Variables" or self._search.value
        if is_plain or not (parts := subtotals(self._share(selected, numbers))):
            return "", numbers
        opened = next((part for part in parts if part.title == self._opened), None)
        self._titles = {int(part.numbers[0]): part.title for part in parts}
        rows = [_subtotal_cells(part, part is opened) for part in parts[:_MOST_SUBTOTALS]]
        count = "Wishes" if speaks_of_wishes(instance) else "Clauses"
        measure = parts[0].share.measure.replace("none", "").capitalize()
        sums = table(
            ["", count, measure, "Scale by" * bool(instance.meaning.groups)], rows, text=[0]
        )
        sums += remainder(len(parts), _MOST_SUBTOTALS)
        if opened:
            return sums, opened.numbers
        own = np.asarray(numbers)[~are_changes(instance, np.asarray(numbers))]
        return sums, own if len(own) <= FEW else range(0)

    def _share(self, selected: Row, numbers: Numbers) -> Share:
        instance = selected.solution.instance
        if self._view.value == "Costs":
            return self.exploration.inspect(selected)[0]
        return wish_list(instance, numbers)

    def _fold(self, number: int) -> None:
        self._opened, self._page = self._titles.get(number), 0

    def _toggle_helpers(self) -> None:
        self._shows_helpers ^= True

    def _helper_line(self) -> str:
        count = helper_count(self.exploration.instance)
        if self._view.value != "Variables" or not count:
            return ""
        text = f"{'Hide' if self._shows_helpers else 'Show'} {counted(count, 'helper variable')}"
        return f"<p>{button(text, 'helpers')}</p>"

    def _turn(self, page: int) -> None:
        self._page = page

    def _numbers(self, selected: Row) -> Numbers:
        instance, words = self.exploration.instance, self._search.value
        match self._view.value:
            case "Variables":
                hides = helper_count(instance) and not (self._shows_helpers or words)
                return (
                    np.array(sorted(instance.names)) if hides else find_variables(instance, words)
                )
            case "Falsified" | "Costs":
                among = given_up(instance, selected.solution.falsified_mask).numbers
                return find_clauses(instance, words, among)
            case "Private":
                return find_clauses(instance, words, self.exploration.private(selected).numbers)
        return find_clauses(instance, words)


def cost_line(selected: Row) -> str:
    solution, instance = selected.solution, selected.solution.instance
    text, wishes = f"costs {format_cost(solution.cost)}", wishes_of(instance)
    text += "" if solution.proven else " (unproven)"
    if instance.meaning.earlier is not None:  # a change is no wish of the user's
        text += f", with {counted(len(moved(solution)), 'change')}"
    elif len(wishes.numbers) > len(wishes.objectives):
        verb = "gives up" if speaks_of_wishes(instance) else "falsifies"
        text += f": it {verb} {given_up_text(instance, selected.falsified_count)}"
    return paragraph(f"{text}.", lead=selected.name.capitalize())


def _subtotal_cells(part: Subtotal, is_open: bool) -> list[object]:
    first = int(part.numbers[0])
    hint = "Type a factor for the original weights of this group, then Enter"
    return [
        button(
            f"{'▾' if is_open else '▸'} {part.title}", "fold", 0 if is_open else first, bare=True
        ),
        f"{len(part.numbers):,}",
        "" if part.share.measure == "none" else format_cost(part.weight),
        number_input("scale", first, "", hint, placeholder="1") if part.group else "",
    ]


def _clause_cells(selected: Row, number: int, standing: Markup) -> list[object]:
    instance = selected.solution.instance
    if amount := amount_at(instance, number):
        return _amount_cells(selected, amount, standing)
    falsified, words = falsifies(selected.solution, number), words_for(instance)
    literals, label = escape(clause_text(instance, number, most=6)), instance.labels.get(number)
    state = f"<b>✗ {words.falsified}</b>" if falsified else f"✓ {words.satisfied}"
    name = escape(label) if label else literals
    if outcome := outcome_text(instance, number, [selected.solution.falsified_mask]):
        name += f': <b class="mx-amount">{outcome}</b>'
    details = " · ".join([state, standing, *([literals] if label else [])])
    return [
        number,
        Markup(f'{name}<div class="mx-small">{details}</div>'),
        _weight_input(instance, number, "weight"),
        button("Why?", "why", number, "What would it cost to have this the other way?"),
        line(*_pin_buttons(instance, number)),
    ]


def _pin_buttons(instance: Instance, number: int) -> list[Markup]:
    return [
        button(verb_for(instance, grants).done, action, number)
        for action, grants in (("satisfy", True), ("falsify", False))
    ]


def _amount_cells(selected: Row, amount: Amount, standing: Markup) -> list[object]:
    instance, number = selected.solution.instance, amount.first
    falsified = selected.solution.falsified_mask
    label, state = clause_label(instance, number), amount_text(instance, number, [falsified])
    formula = shortened(clause_text(instance, number), _LONGEST_FORMULA)
    details = " · ".join([standing, *([escape(formula)] if formula != label else [])])
    cells: list[object] = [
        number,
        Markup(
            f'{escape(label)}: <b class="mx-amount">{escape(state)}</b>'
            f'<div class="mx-small">{details}</div>'
        ),
        Markup(
            _weight_input(instance, number, rate_name(amount))
            + f'<div class="mx-small">{"factor" if amount.is_objective else "per unit"}</div>'
        ),
    ]
    if amount.is_objective:
        return [*cells, "", Markup(f'<div class="mx-small mx-advice">{OBJECTIVE_ADVICE}</div>')]
    pins = _pin_buttons(instance, number)
    hint = "What would it cost to give this up?"
    if amount.of(falsified):
        hint = "What would it cost to grant this?"
        pins.insert(1, button("no worse", "hold", number, "Miss it at most as far as here"))
    return [*cells, button("Why?", "why", number, hint), line(*pins)]


def _weight_input(instance: Instance, number: int, what: str) -> Markup:
    weight = weight_value(instance, number)
    return number_input("weigh", number, weight, f"Type a new {what}, then Enter")


def _variable_cells(selected: Row, number: int, standing: Markup) -> list[object]:
    return [
        number,
        selected.solution.instance.variable_name(number),
        Markup("<b>true</b>") if selected.solution.value(number) else "false",
        standing,
        button("Why?", "why_value", number, "What would it cost to have the other value?"),
        line(button("true", "true", number), button("false", "false", number)),
    ]


def _pages(first: int, count: int) -> str:
    if count <= _PAGE:
        return ""
    buttons = line(
        button("←", "page", first // _PAGE - 1, "The page before", first > 0),
        button("→", "page", first // _PAGE + 1, "The next page", first + _PAGE < count),
        f"{first + 1:,} to {min(first + _PAGE, count):,} of {count:,}",
    )
    return f"<p>{buttons}</p>"
