"""The exploration itself."""

from __future__ import annotations

import dataclasses
import time
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Self

from explorer.exploration import export, file_names, restoring, saving, wording
from explorer.exploration.all_listings import AllListings
from explorer.exploration.asking import Asking
from explorer.exploration.backbones import Backbones
from explorer.exploration.cells import shared_cells
from explorer.exploration.comparison import Comparison, compare
from explorer.exploration.earlier import recast
from explorer.exploration.group_pins import in_order, require_groups, unrestricted
from explorer.exploration.history import History
from explorer.exploration.interrupts import interrupts_held
from explorer.exploration.listing import Listing
from explorer.exploration.pins import Pin, checked_pin
from explorer.exploration.query import Mode, Row
from explorer.exploration.questions import Question
from explorer.exploration.steering import changes
from explorer.formats.files import write_atomically
from explorer.formats.saved import read_saved, saved_text
from explorer.text.drawing import Draw
from explorer.values.arguments import require_choice, require_count
from explorer.values.clauses import Bools
from explorer.values.errors import UsageError
from explorer.values.findings import Backbone
from explorer.values.instance import Instance
from explorer.values.settings import Settings
from explorer.values.solution import Solution
from explorer.values.table import Table
from explorer.values.wishes import Share, given_up, granted
from explorer.values.within import Within

_SETTINGS = Settings(jobs=2)
_TOP_K = Mode()
_POLL_INTERVAL = 0.005


class Exploration(Asking):
    """An instance, the lists of solutions found for it, and a person's pins and stars.

        with Exploration(instance) as exploration:     # starts on the first ten solutions
            exploration.wait()
            best, second = exploration.rows[:2]
            print(exploration.verdict, exploration.compare(best, second).describe())
            why = exploration.why(best.solution.falsified[0])
            exploration.wait()
            print(why.describe_answer())
            exploration.pin(why.pin)                   # the list is found anew
            exploration.wait()
            exploration.export("plans.csv", "all", "csv")

    Searches run in child processes, and only `wait` blocks on them. Their results come in
    through `poll`, which a front end calls from a timer or a thread; it draws again when that
    returns True or `revision` has risen. Any thread may call any method; hold `lock` to read
    several values of one moment. Mistakes raise `UsageError`. An interrupt waits until a change
    is whole. All text is plain and may hold names from the instance, so a front end must escape it.

    Further methods are in `steering.py` (modes), `pinning.py`, `table_view.py`, `trading.py`
    (caps, priorities, staying near, fronts), `reading.py` (rows, verdict) and `asking.py` (why).
    `listing` is the list in view. It has the search's `answer` so far, the engine's `trace` (with
    `Settings(trace=True)`), `diverse_set`, `failure`, and the `instance` under the pins.
    """

    def __init__(
        self,
        instance: Instance,
        settings: Settings = _SETTINGS,
        mode: Mode = _TOP_K,
        within: Within | None = None,
        first: int = 10,
        *,
        over: str | None = None,
        pins: Sequence[Pin] = (),
        _restored: saving.State | None = None,
    ) -> None:
        """`first` is how many solutions each new list starts with.

        The instance's own caps, priorities and earlier solution become pins.
        """
        require_count("the number of solutions", first)
        instance, own = unrestricted(instance)
        state = _restored or saving.State(AllListings(instance, settings, first), History())
        if checked := {pin.place: checked_pin(instance, pin) for pin in (*own, *pins)}:
            require_groups(instance, tuple(checked.values()))
            state.history.push(in_order(instance, checked.values()))
        super().__init__(state.all_listings, mode, within, over or state.over, state.history)
        self._backbones = Backbones(state.all_listings)
        self.warnings = (*instance.warnings, *state.warnings)
        self._is_weakened = False
        self.marked: Row | None = state.marked  # what `compare` measures from
        self.draw: Draw | None = None  # a user's own picture of a solution, for the report
        self.path: Path | None = None  # where it was last saved, or opened from
        self._stars = {row.identity: row for row in state.starred}
        self._source = instance.meaning.path.absolute() if instance.meaning.path else None
        self._hold()
        self._look_for_conflict()

    @classmethod
    def open(
        cls,
        path: str | PathLike[str],
        settings: Settings = _SETTINGS,
        instance: Instance | None = None,
    ) -> Self:
        """Reopen a saved exploration, or raise `InputError`. Give `instance` if it has moved."""
        instance = instance and unrestricted(instance)[0]
        state, query = restoring.restore(read_saved(Path(path), instance), settings)
        exploration = cls(
            state.all_listings.instance, settings, query.mode, query.within, _restored=state
        )
        exploration.path = Path(path)
        return exploration

    def poll(self) -> bool:
        """Take in what the searches have found. Says whether anything has changed."""
        with self.lock, interrupts_held():
            sources: list[Listing | Question | Backbones] = [
                *self._all_listings.listings.values(),
                *self._questions(),
                self._backbones,
            ]
            changed = sum(source.poll() for source in sources) > 0
            if changed:
                if not self._is_weakened and (warning := self.listing.answer.warning):
                    self.warnings, self._is_weakened = (*self.warnings, warning), True
                self._look_for_conflict()
                self.revision += 1
            return changed

    @property
    def busy(self) -> bool:
        """Whether anything that was asked for is still being searched for."""
        with self.lock:
            return self.listing.running or any(each.running for each in self._questions())

    def wait(self, timeout: float | None = None, backbone: bool = False) -> bool:
        """Poll until nothing is `busy`, nor the backbone. False if `timeout` seconds pass first."""
        started = time.monotonic()
        while True:
            self.poll()
            is_awaited = backbone and self.backbone is not None and self._backbones.running
            if not self.busy and not is_awaited:
                return True
            if timeout is not None and time.monotonic() - started >= timeout:
                return False
            time.sleep(_POLL_INTERVAL)

    @changes
    def stop(self) -> None:
        """Stop every search and keep what it has found. `more` goes on from there."""
        self.listing.stopped |= self.listing.running
        self.listing.pause()
        self._backbones.close()
        for question in self._questions():
            question.close()

    @changes
    def close(self) -> None:
        """End every process. What was found can still be read, exported and saved."""
        self._all_listings.close()
        self._backbones.close()
        for question in self._questions():
            question.close()
        self.closed = True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def backbone(self) -> Backbone | None:
        """What all solutions within the limit share, or all optima. Asking starts the search."""
        with self.lock:
            return self._backbones.of(self.listing, may_start=not self.closed)

    def standing(self, kind: str, number: int) -> str:
        """Whether a "variable" or a "clause" is settled by the backbone, open, or not yet known."""
        backbone = self.backbone
        return "?" if backbone is None else wording.standing(backbone, kind, number)

    def shared_cells(self, table: Table) -> Bools | None:
        """The cells that are so in all solutions of the `backbone`, or None while there is none."""
        backbone = self.backbone
        return None if backbone is None else shared_cells(table, backbone)

    def inspect(self, row: Row | None = None) -> tuple[Share, Share]:
        """The wishes that a row (or the selected) gives up, with any objectives, and the others."""
        solution = self._given(row).solution
        falsified = solution.falsified_mask
        return given_up(solution.instance, falsified), granted(solution.instance, falsified)

    def private(self, row: Row | None = None) -> Share:
        """The soft clauses that, of the list in view, only this row (or the selected) covers."""
        return self.matrix.private(recast(self.listing.instance, self._given(row).solution))

    @property
    def starred(self) -> list[Row]:
        """Stars stay when the mode or the pins change."""
        with self.lock:
            return [self._latest(row) for row in self._stars.values()]

    def is_starred(self, row: Row) -> bool:
        return bool(self._stars) and row.identity in self._stars

    @changes
    def toggle_star(self, row: Row | None = None) -> None:
        row = self._given(row)
        if self._stars.pop(row.identity, None) is None:
            self._stars[row.identity] = row
        self._hold()

    @changes
    def mark(self, row: Row | None) -> None:
        """Make this row the A of comparisons, in every list, or with None go back to rank 1."""
        self.marked = row
        self._hold()

    @property
    def pair(self) -> tuple[Row, Row] | None:
        """A is the marked row or else the first. B is the selected one, or else A's neighbour."""
        with self.lock:
            a = self._latest(self.marked) if self.marked else self.listing.row(0)
            b = self.selected
            if a and b and a.identity == b.identity:
                b = self.listing.row(b.rank) or self.listing.row(b.rank - 2)
            return (a, b) if a and b else None

    def compare(self, a: Row, b: Row) -> Comparison:
        """Any two rows, of any lists, by the weights in view."""
        return compare(self.listing.instance, a.solution, b.solution)

    @property
    def compared_with(self) -> Sequence[Solution]:
        """A list of the other kind under the same pins: top-k beside diverse, or the reverse."""
        with self.lock:
            return self._whole_list().compared_with

    def _whole_list(self) -> export.Export:
        whole = export.whole_list(self._all_listings, self.listing)
        notes = wording.open_proofs(self.listing, *self._optimum_bounds(self.listing))
        return dataclasses.replace(whole, notes=[*whole.notes, *notes])

    @property
    def export_formats(self) -> dict[str, str]:
        """The formats that suit the instance, each with the ending of its files."""
        formats = export.ALL_FORMATS if self.layout else export.EXPORT_FORMATS
        return formats | {export.WCNF: export.ENDINGS[export.WCNF]}

    def export_text(self, scope: str = "all", format: str = "literals") -> str:
        """One of `EXPORT_SCOPES` in one of `export_formats`. Pins and open proofs are noted.

        The format "wcnf" is the instance under the pins in view, whatever the scope.
        """
        require_choice("the scope", scope, export.EXPORT_SCOPES)
        if format == export.WCNF:
            from explorer.exploration.wcnf_export import pins_as_caps, steered_wcnf

            with self.lock:
                pins, notes = pins_as_caps(self._all_listings, self.pins)
            return steered_wcnf(self._all_listings, pins, notes)
        with self.lock:
            if scope == "all":
                snapshot = self._whole_list()
            elif scope == "selected":
                snapshot = export.some_rows(self._all_listings, [self._given(None)])
            elif self._stars:
                snapshot = export.some_rows(self._all_listings, self.starred)
            else:
                raise UsageError("no solution is starred")
        return dataclasses.replace(snapshot, layout=self.layout, draw=self.draw).text(format)

    def export(
        self,
        path: str | PathLike[str],
        scope: str = "all",
        format: str = "literals",
        replace: bool = False,
    ) -> None:
        """Write `export_text`. Raises `FileExistsError` unless `replace`, or another `OSError`."""
        write_atomically(
            file_names.target(path, self._source), self.export_text(scope, format), replace=replace
        )

    def save(self, path: str | PathLike[str], replace: bool = False) -> None:
        """Write all lists, pins and stars for `open`. Raises as `export` does."""
        target = file_names.target(path, self._source)
        with self.lock:
            state = saving.State(
                self._all_listings, self._history, self.starred, self.marked, self.over
            )
            content = saving.content(state, self.listing.query)
        text = saved_text(self.original, self._source, target, content)
        write_atomically(target, text, replace=replace)
        self.path = target

    def suggested_name(self, format: str | None = None) -> str:
        """A file name for an export in this format, or for the saved exploration."""
        return file_names.suggest(self.instance.title, format)

    def _latest(self, row: Row) -> Row:
        """An unproven row may since have moved, or been proven."""
        return self._all_listings.listing(row.query).row_of(row.solution) or row

    def _hold(self) -> None:
        """Starred and marked solutions stay on the screen when better ones take their places."""
        rows = [*self._stars.values(), *filter(None, [self.marked])]
        for query, listing in self._all_listings.listings.items():
            listing.hold(row.solution for row in rows if row.query == query)

    def _questions(self) -> list[Question]:
        return [each for each in (self._conflict, self.question) if each]
