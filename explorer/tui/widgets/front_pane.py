"""What the mode "front" adds to the screen: its picture, and what the next point buys."""

from rich.text import Text
from textual.content import Content
from textual.style import Style

from explorer.exploration import Exploration
from explorer.text.plain import printable
from explorer.tui.text import plain
from explorer.tui.widgets.bars import Bar
from explorer.tui.widgets.front_picture import FrontPicture

_FEWEST_LINES, _MOST_LINES = 2, 8


class FrontPane(FrontPicture):
    """The front in view, with the selected and the starred points."""

    def __init__(self, exploration: Exploration) -> None:
        super().__init__(id="front")
        self._exploration = exploration
        self.display = False

    def follow(self) -> None:
        exploration = self._exploration
        front, query = exploration.front, exploration.listing.query
        self.display = front is not None and exploration.listing.ending != "unsatisfiable"
        if front is not None:
            starred = [row.rank - 1 for row in exploration.starred if row.query == query]
            selected = exploration.selected  # a kept row lies past the end, and is not drawn
            self.show(front, selected.rank - 1 if selected else None, starred)


class TradeBar(Bar):
    """Its height does not depend on the point, so that the plan beneath it stays put."""

    fixed_height = False

    def content(self) -> Content:
        exploration, row = self.exploration, self.exploration.selected
        self.display = exploration.mode.kind == "front" and row is not None
        if not self.display or row is None:
            return Content()
        # The next points come first, as there may be room for only one.
        steps = sorted(exploration.trade_offs(row), key=lambda step: step.place < row.rank)
        lines, height = list[Content](), self._height
        for step in steps:
            own = self._wrapped(f"{'←' if step.place < row.rank else '→'} {step}")
            if lines and len(lines) + len(own) > height:
                break
            if len(own) > height:
                own[height - 1 :] = [f"{own[height - 1]} …"]
            link = Style.from_meta({"action": f"screen.select({step.place + 1})"})
            lines += [plain(line, "$text-accent").stylize(link) for line in own]
        if not steps:
            alone = "There is no other point to trade with."
            lines = [plain("A better point has taken its place." if row.kept else alone, "dim")]
        return Content("\n").join(lines + [Content(" ")] * (height - len(lines)))

    @property
    def _height(self) -> int:
        count = len(self.exploration.mode.groups)
        if self.screen.has_class("-tall"):
            return min(_MOST_LINES, 2 * count)
        return _FEWEST_LINES + (count > 2) + 2 * self.screen.has_class("-wide")

    def _wrapped(self, text: str) -> list[str]:
        """With room for an indent before a line, and for an ellipsis after it."""
        width = max(20, (self.size.width or self.screen.size.width) - 4)
        first, *rest = Text(printable(text)).wrap(self.app.console, width)
        return [first.plain.rstrip(), *(f"  {line.plain.rstrip()}" for line in rest)]
