"""The solutions, a page at a time. The page is the one with the selected row."""

from explorer.exploration import Exploration, Row
from explorer.nb.panel import action_attributes, button, line
from explorer.nb.part import Action, Part
from explorer.text.display import Markup, escape, paragraph, signed, table
from explorer.text.group_columns import GroupColumns, group_columns
from explorer.text.plain import plural, shortened
from explorer.text.wishes import distance_noun, words_for
from explorer.values.costs import format_cost
from explorer.values.groups import group_members

_PAGE = 15
_MOST_GROUPS, _LONGEST_TITLE = 5, 12
_LAST_COLUMNS = {"stepwise": "Adds", "diverse": "Private", "spread": "Nearest"}
_LONGEST_BAR, _GROUP_WIDTH, _FRONT_WIDTH = 44, 70, 440  # pixels
_KEPT = '<i title="Better ones took its place. It stays while selected or starred">kept</i>'
_FRONT_KEY = (
    '<p class="mx-small">Lower is better. Each point is a plan, better than each other one in '
    "some group. Click one, in the picture or in the list, to see it.</p>"
)


class SolutionList(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(select=exploration.select, step=exploration.step, star=self._star)
        self.widget.layout = {"overflow": "auto"}

    @property
    def width(self) -> int:
        """In pixels. `changes` gets no more, or staying near could push the table out of view."""
        if self.exploration.mode.groups:
            return _FRONT_WIDTH
        groups = min(len(group_members(self.exploration.original)), _MOST_GROUPS)
        return 390 + _GROUP_WIDTH * max(0, groups - 1)

    def refresh(self) -> None:
        exploration, selected = self.exploration, self.exploration.selected
        if selected is None:
            waiting = "Searching…" if exploration.busy else "There is no solution to list."
            self.widget.show(paragraph(waiting, quiet=True))
            return
        rows = exploration.rows
        first = (selected.rank - 1) // _PAGE * _PAGE
        page = rows[first : first + _PAGE]
        marks = [
            action_attributes("select", row.rank) + ' aria-current="true"' * (row is selected)
            for row in page
        ]
        steps = f"<p>{self._steps(selected.rank, first, len(rows))}</p>"
        if exploration.mode.groups:
            points = f'<div class="mx-front">{self._points(page, marks)}</div>'
            self.widget.show(_FRONT_KEY, steps, points)
            return
        costs = [row.solution.units for row in rows if not row.kept] or [0]
        last = _LAST_COLUMNS.get(exploration.mode.kind, "Distance")
        nouns = plural(distance_noun(exploration.listing.instance))
        groups = group_columns([row.solution for row in page], _MOST_GROUPS)
        listed = table(
            [
                "",
                "Rank",
                "Cost",
                "",
                "Gap",
                *(shortened(title, _LONGEST_TITLE) for title in groups.titles),
                *(
                    ()
                    if groups.titles
                    else [words_for(exploration.instance).falsified.capitalize()]
                ),
                last,
            ],
            [self._cells(row, groups, min(costs), max(costs)) for row in page],
            text=(0, 3),
            attributes=marks,
        )
        meaning = {
            "Adds": "the coverage that it adds to the rows above",
            "Private": "the weight that no other member covers",
            "Distance": f"the number of {nouns} in which it differs from the row above",
            "Nearest": f"the number of {nouns} in which it differs from the nearest other member",
        }
        self.widget.show(
            self._coverage(),
            listed,
            steps,
            *(
                paragraph(apart, lead=f"{rank}:")
                for rank, apart in enumerate(
                    exploration.listing.apart[first : first + _PAGE], first + 1
                )
                if apart
            ),
            '<p class="mx-small">Click a row to select it. Gap: the cost above '
            f"the {'optimum' if exploration.optimum_is_known else 'best so far'}. "
            f"{'Each group of wishes has its part of the cost. ' * bool(groups.titles)}"
            f"{last}: {meaning[last]}.</p>",
        )

    def _points(self, page: list[Row], marks: list[str]) -> str:
        traded = self.exploration.mode.groups
        groups = GroupColumns(traded)
        titles = [shortened(name, _LONGEST_TITLE) for name in traded]
        rows = [
            [
                *self._handles(row),
                "" if row.solution.proven else _doubt(row),
                *groups.cells(row.solution),
                format_cost(row.solution.cost),
            ]
            for row in page
        ]
        return table(["", "Point", "", *titles, "Cost"], rows, (0, 2), marks)

    def _handles(self, row: Row) -> list[Markup]:
        star = "★" if self.exploration.is_starred(row) else "☆"
        return [
            button(star, "star", row.rank, "Star it, for an export", bare=True),
            button("-" if row.kept else str(row.rank), "select", row.rank, bare=True),
        ]

    def _cells(self, row: Row, groups: GroupColumns, lowest: int, highest: int) -> list[object]:
        exploration, solution = self.exploration, row.solution
        gap = exploration.gap(row)
        width = 4 + _LONGEST_BAR * (solution.units - lowest) // max(highest - lowest, 1)
        if exploration.mode.kind == "diverse":
            last = format_cost(exploration.private(row).weight)
        elif exploration.mode.kind == "stepwise":
            last = "" if row.gain is None else format_cost(row.gain)
        else:
            last = "" if (distance := exploration.distance(row)) is None else f"{distance:,}"
        bar = Markup(f'<span class="mx-bar" style="width: {width}px"></span>')
        return [
            *self._handles(row),
            format_cost(solution.cost),
            bar if solution.proven else _doubt(row),
            "" if gap is None else signed(gap),
            *(groups.cells(solution) or [f"{row.falsified_count:,}"]),
            last,
        ]

    def _steps(self, rank: int, first: int, count: int) -> str:
        exploration = self.exploration
        grows = not exploration.listing.ending and exploration.mode.grows
        parts: list[str] = [
            button("Previous", "step", -1, enabled=rank > 1),
            button("Next", "step", 1, enabled=rank < count or grows),
            f"{rank:,} of {count:,}",
        ]
        if count > _PAGE:
            parts += [
                button("⇤", "select", 1, "The first solution", first > 0),
                button("←", "select", first, "The page before", first > 0),
                button("→", "select", first + _PAGE + 1, "The next page", first + _PAGE < count),
                button("⇥", "select", count, "The last solution", rank < count),
            ]
        return line(*parts)

    def _coverage(self) -> str:
        if not self.exploration.mode.covers:
            return ""
        coverage = self.exploration.coverage
        return (
            f'<progress value="{coverage.fraction(coverage.covered)}"></progress>'
            f"<p>{escape(coverage.describe().capitalize())}</p>"
        )

    def _star(self, rank: int) -> None:
        self.exploration.toggle_star(self.exploration.listing.row(rank - 1))


def _doubt(row: Row) -> Markup:
    return Markup(_KEPT if row.kept else "<i>unproven</i>")
