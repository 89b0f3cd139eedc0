"""The details of the selected solution: its clauses, its variables, and a comparison."""

from collections.abc import Sequence

from explorer.exploration import Exploration, find_clauses, find_variables
from explorer.exploration.inspection import Numbers, helper_count, narrowed, variables_by_value
from explorer.text.differences import differing_text
from explorer.text.plain import counted
from explorer.text.wishes import fold_changes, speaks_of_wishes, words_for
from explorer.tui.widgets.line_table import Cell, Column, Line
from explorer.tui.widgets.sections import Kind, Section, SectionTable, share_section
from explorer.tui.widgets.tab import Tab
from explorer.values.costs import format_cost


class View(SectionTable, Tab):
    """Works out its sections again only when its `subject` or the search has changed."""

    hint = "w why · p pin · = weight · / search"

    def __init__(self, exploration: Exploration, id: str) -> None:
        super().__init__(exploration, id)
        self._shown: object = None
        self._backbone: object = None
        self._search = ""
        self._matches: dict[Kind, Numbers] = {}

    def subject(self) -> object:
        return self.exploration.selected

    def sections(self) -> list[Section]:
        raise NotImplementedError

    def hidden_helpers(self, count: int) -> list[Section]:
        if self.full or self._search or not count:
            return []
        return [Section(f"And {counted(count, 'helper variable')}: f shows them", range(0))]

    def show(self, search: str) -> None:
        if search != self._search:
            self._search, self._matches, self.cursor = search, {}, 0
        if self.shows_backbone and (backbone := self.exploration.backbone) is not self._backbone:
            self._backbone = backbone
            self.refresh()
        subject = (self.subject(), search, self.full, self.exploration.listing)
        if subject == self._shown:
            return
        if self._shown is None or self.exploration.listing.instance is not self.instance:
            self.cursor, self._matches = 0, {}
        self._shown = subject
        self.placeholder = "No solution to show."
        sections = self.sections() if self.exploration.selected else []
        self.set_sections([self._searched(each) for each in sections] if search else sections)

    def _searched(self, section: Section) -> Section:
        if not len(section.numbers):
            return section
        if section.kind not in self._matches:
            find = find_clauses if section.kind == "clause" else find_variables
            self._matches[section.kind] = find(self.exploration.listing.instance, self._search)
        numbers = narrowed(section.numbers, self._matches[section.kind])
        title = f"{section.title} ({len(numbers):,} with '{self._search}')"
        return section._replace(title=title, numbers=numbers, sums_up=False)


class ClauseView(View):
    key, title = "i", "Clauses"
    shows_backbone = True

    def __init__(self, exploration: Exploration, id: str) -> None:
        super().__init__(exploration, id)
        if speaks_of_wishes(exploration.instance):
            self.title = "Wishes"

    def subject(self) -> object:
        listing = self.exploration.listing
        return self.exploration.selected, listing.query.mode.covers and listing.revision

    def sections(self) -> list[Section]:
        exploration = self.exploration
        falsified, satisfied = exploration.inspect()
        satisfied, _ = fold_changes(satisfied)  # what stays as it was is no news
        name = exploration.selected.name if exploration.selected else ""
        instance = exploration.instance
        title = f"{words_for(instance).costs} {'of' if instance.meaning.amounts else 'by'} {name}"
        sections = [
            share_section(title, falsified, "bad"),
            share_section(words_for(instance).satisfied.capitalize(), satisfied, "good"),
        ]
        if exploration.mode.covers:
            private = exploration.private()
            title = f"Private, covered by {name} alone"
            sections.insert(0, share_section(title, private, "good"))
        return sections


class VariableView(View):
    key, title, hint = "v", "Variables", "w why · p pin · / search"
    shows_backbone = True

    def sections(self) -> list[Section]:
        row = self.exploration.selected
        assert row
        true, false = variables_by_value(row.solution, self.full or bool(self._search))
        sections = [
            Section(
                f"{title}: {counted(len(numbers), 'variable')}",
                numbers,
                tone,
                "variable",
                (row.solution,),
            )
            for title, numbers, tone in (
                (f"True in {row.name}", true, "good"),
                ("All" if isinstance(false, range) else "False", false, "muted"),
            )
        ]
        return sections + self.hidden_helpers(helper_count(self.instance))

    def columns(self) -> Sequence[Column]:
        return [
            self._number_column(),
            Column(" value", 7),
            *self.backbone_column(),
            Column(" name", 0),
        ]

    def variable_cells(self, section: Section, number: int) -> list[Cell]:
        value = section.solutions[0].value(number)
        return [
            self.number_cell("variable", number),
            Cell(" true", "good") if value else Cell(" false", "muted"),
            *self.backbone_cell("variable", number),
            Cell(f" {self.instance.variable_name(number)}"),
        ]


class CompareView(View):
    key, title, hint = "c", "Compare", "← → choose B · a mark as A · w why · p pin"
    header_lines = 2
    _summary: tuple[str, ...] = ("", "")

    def subject(self) -> object:
        return self.exploration.pair or self.exploration.selected, self.exploration.layout

    def sections(self) -> list[Section]:
        exploration = self.exploration
        if (pair := exploration.pair) is None:
            self.placeholder = "A comparison takes two solutions, and this list has one."
            return []
        comparison = exploration.compare(*pair)
        sides = [
            f"{letter}: {row.describe(exploration.listing.query)}, cost {format_cost(cost)}"
            + ("" if row.solution.proven else ", unproven")
            for letter, row, cost in zip(
                "AB", pair, (comparison.cost_a, comparison.cost_b), strict=True
            )
        ]
        self._summary = ("   ".join(sides), comparison.describe())
        if exploration.layout:
            cells = exploration.differing_cells(*pair)
            self._summary += (differing_text(cells) + " T shows the table." * bool(cells.any()),)
        self.header_lines = len(self._summary)
        flipped = comparison.flipped
        flipped = flipped if self.full or self._search else self.instance.in_sight(flipped)
        words = words_for(self.instance)
        flips = f"Variables that flip, A → B: {len(flipped):,}"
        return [
            share_section(words.only_a, comparison.only_a, "good"),
            share_section(words.only_b, comparison.only_b, "bad"),
            share_section(words.both, comparison.both),
            Section(flips, flipped, "", "variable", (comparison.a, comparison.b)),
            *self.hidden_helpers(len(comparison.flipped) - len(flipped)),
        ]

    def header(self, y: int) -> Line:
        return Cell(self._summary[y], "" if y else "bar")
