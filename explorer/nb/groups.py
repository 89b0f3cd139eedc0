"""Under the header: the groups of a front, caps and priorities, and staying near a solution."""

from collections.abc import Callable

from explorer.exploration import Exploration
from explorer.nb.panel import button, line, number_input
from explorer.nb.part import Action, Part
from explorer.text.display import Markup, paragraph, remainder, table
from explorer.text.plain import shortened
from explorer.values.costs import format_cost

_MOST_GROUPS, _LONGEST_NAME = 100, 40
_EXPLANATION = (
    "A cap is the most that a group of wishes may cost: type a number, then Enter. "
    "A group that is put first costs the least that it can, whatever that does to the others."
)


class Groups(Part):
    """The number of a button is its group's position."""

    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(
            caps=lambda _: self._toggle(),
            cap=self._on_group(exploration.cap),
            first=self._on_group(self._toggle_first),
            trade=self._on_group(self._toggle_traded),
            near=lambda _: exploration.stay_near(),
            leave=lambda _: exploration.stop_staying_near(),
            change=lambda _, weight: exploration.reweigh_changes(weight),
        )
        self._is_open = False
        self._groups: tuple[str, ...] = ()  # on show

    def refresh(self) -> None:
        self._groups = self.exploration.groups[:_MOST_GROUPS]
        caps = button(
            f"{'▾' if self._is_open else '▸'} Caps and priorities",
            "caps",
            hint="Limit what a group of wishes may cost, or let it come first",
            enabled=bool(self._groups),
        )
        self.widget.show(
            self._front_choice(),
            f"<p>{caps} &ensp;{self._near_line()}</p>",
            self._table() if self._is_open else "",
        )

    def _front_choice(self) -> str:
        if not (traded := self.exploration.mode.groups):
            return ""
        choices = [
            button(
                f"{'☑' if name in traded else '☐'} {shortened(name, _LONGEST_NAME)}",
                "trade",
                place,
                "A front needs two groups or more. Those left out only break ties",
                enabled=len(traded) > 2 or name not in traded,
            )
            for place, name in enumerate(self._groups)
        ]
        return f'<p class="mx-choices"><b>Trade off:</b> {line(*choices)}</p>'

    def _near_line(self) -> str:
        exploration = self.exploration
        hint = "Search again, and count each change from the selected solution as a cost"
        stay = button("Stay near this one", "near", 0, hint, exploration.selected is not None)
        if not exploration.is_near:
            return stay
        hint = "A change is one yes or no that differs. Type its weight, then Enter"
        weight = number_input("change", 0, format_cost(exploration.change_weight), hint)
        return line(stay, button("Stop staying near", "leave"), "Each change costs", weight)

    def _table(self) -> str:
        exploration, selected = self.exploration, self.exploration.selected
        costs, caps = exploration.group_costs(selected) if selected else {}, exploration.caps
        rows = [
            (
                name,
                format_cost(costs[name]) if selected else "",
                number_input(
                    "cap",
                    place,
                    format_cost(caps[name]) if name in caps else "",
                    f"The most that {name} may cost. Empty it to remove the cap",
                    placeholder="no cap",
                ),
                self._priority(name, place),
            )
            for place, name in enumerate(self._groups)
        ]
        headings = ["Group", f"Cost in {selected.name}" if selected else "", "At most", "Priority"]
        return (
            f'<div class="mx-groups">{table(headings, rows, text=[0, 3])}'
            f"{remainder(len(exploration.groups), len(rows))}</div>"
            + paragraph(_EXPLANATION, quiet=True)
        )

    def _priority(self, name: str, place: int) -> Markup:
        order = self.exploration.priorities
        if name in order:
            return line(f"{order.index(name) + 1}.", button("Remove", "first", place))
        return button("Put next" if order else "Put first", "first", place)

    def _toggle(self) -> None:
        self._is_open ^= True

    def _toggle_first(self, name: str) -> None:
        order = self.exploration.priorities
        self.exploration.prioritize(
            [each for each in order if each != name] if name in order else [*order, name]
        )

    def _toggle_traded(self, name: str) -> None:
        traded = {*self.exploration.mode.groups} ^ {name}
        self.exploration.show_front([each for each in self.exploration.groups if each in traded])

    def _on_group(self, action: Callable[..., object]) -> Action:
        def act(place: int, *typed: str) -> None:
            for name in self._groups[place : place + 1]:
                action(name, *typed)

        return act
