"""Above the list of a front: its picture, in which a click selects a point."""

from typing import Any

import ipywidgets

from explorer.exploration import Exploration, Listing
from explorer.nb.part import Action, Part, Widget
from explorer.text.display import paragraph
from explorer.values.front import Front

_HEIGHT = 320  # pixels
_AROUND = 10  # points on each side of the selected one, so that a step needs no new figure
_REMEMBERED = 8  # pictures, since a click may come from one that has been replaced


class FrontPicture(Part):
    """A plot carries megabytes of script, so it is made with the first front."""

    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = ipywidgets.VBox()
        self._note = self.panel()
        self._area: Widget = None
        self._figure: Any = None
        self._drawn: set[int] = set()  # the places of the points in the figure
        self._marked: list[int] = []
        self._fronts: dict[int, tuple[Listing, Front]] = {}  # by the edition of their picture
        self._front: Front | None = None
        self._edition = 0

    def refresh(self) -> None:
        exploration, front = self.exploration, self.exploration.front
        self.widget.layout.display = None if front else "none"
        if not front:
            return
        selected, query = exploration.selected, exploration.listing.query
        chosen = selected.rank - 1 if selected and not selected.kept else None
        marked = [r.rank - 1 for r in exploration.starred if r.query == query and not r.kept]
        is_same = front is self._front and marked == self._marked
        if not is_same or (chosen is not None and chosen not in self._drawn):
            self._draw(front, chosen, marked)
        if self._area is None:
            from explorer.nb.plot import Plot

            self._area = Plot(lambda *click: self.act(self._choose, *click))
        self._area.show(self._figure, chosen, self._edition)
        self.widget.children = (self._area, self._note)

    def _draw(self, front: Front, chosen: int | None, marked: list[int]) -> None:
        from explorer.figures.front import compact_figure, drawn_places

        start = max(0, (chosen or 0) - _AROUND)
        around = range(len(front.solutions))[start : start + 2 * _AROUND + 1]
        places = drawn_places(front, [*marked, *around])
        self._figure = compact_figure(front, places, marked, _HEIGHT)
        # While this stays the same, the picture changes in place and keeps its zoom.
        self._figure.layout.uirevision = hash(self.exploration.listing.query) % 2**31 + 1
        self._drawn, self._marked, self._edition = set(places), marked, self._edition + 1
        note = f"{len(places):,} of the {len(front.solutions):,} points are drawn."
        self._note.show(paragraph(note, quiet=True) * (len(places) < len(front.solutions)))
        self._front, self._fronts[self._edition] = front, (self.exploration.listing, front)
        self._fronts.pop(self._edition - _REMEMBERED, None)

    def _choose(self, place: int, edition: int) -> None:
        with self.exploration.lock:
            if edition not in self._fronts:
                return
            listing, front = self._fronts[edition]
            row = listing.row_of(front.solutions[place])
            if row and listing is self.exploration.listing:
                self.exploration.select(row.rank)
