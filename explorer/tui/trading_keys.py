"""What the keys for caps, fronts and staying near do on the main screen."""

from explorer.exploration import Mode
from explorer.tui.dialogs.groups import FrontDialog, GroupsDialog, near_menu
from explorer.tui.panes import Panes
from explorer.tui.widgets.front_picture import FrontPicture
from explorer.values.errors import UsageError


class TradingKeys(Panes):
    def choose_front(self) -> None:
        """Choosing the mode again asks for its groups."""
        exploration = self.exploration
        if len(exploration.groups) < 2:
            self.say(
                "A front trades groups of wishes against each other, so it needs two. "
                "N stays near a solution, which adds the group changes."
            )
        elif exploration.mode.kind == "front":
            self.app.push_screen(FrontDialog(exploration))
        else:
            left = [each for each in self.modes["front"].groups if each in exploration.groups]
            exploration.switch(Mode("front", groups=tuple(left) if len(left) > 1 else ()))
            self.show()

    def action_select(self, rank: int) -> None:
        self.exploration.select(rank)
        self.show()

    def on_front_picture_clicked(self, event: FrontPicture.Clicked) -> None:
        self.action_select(event.place + 1)

    def action_groups(self) -> None:
        if self.exploration.groups:
            self.app.push_screen(GroupsDialog(self.exploration))
        else:
            self.say("Caps and priorities are about wishes, and this instance has none.")

    def action_cap_here(self) -> None:
        if not self.exploration.groups:
            self.action_groups()
        elif row := self.selected_or_say():
            self.exploration.cap_at(row)
            self.say(f"The costs of {row.name} are now caps. C loosens one, and u goes back.")
            self.show()

    def action_near(self) -> None:
        if self.exploration.is_near:
            self.app.push_screen(near_menu(self.exploration, self._stay_near, self.app.push_screen))
        else:
            self._stay_near()

    def _stay_near(self) -> None:
        if (row := self.selected_or_say()) is None:
            return
        try:
            warning = self.exploration.stay_near(row)
        except UsageError as error:
            self.say(str(error))
        else:
            self.show()
            advice = "Now pin what must differ."
            if self.plan.display:
                self.plan.focus()
                advice = "Now choose a cell that must differ, and press p."
            self.say(warning or f"Staying near {row.name}. {advice} N again has more choices.")
