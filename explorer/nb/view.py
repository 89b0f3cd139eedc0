"""The whole widget: its parts, and the loop that keeps them up to date."""

from __future__ import annotations

import math
import os
import sys
import threading
import time
from decimal import Decimal
from functools import partial
from typing import Any, Self

import ipywidgets
from IPython.display import HTML, display

import explorer
from explorer.exploration import Exploration, Mode
from explorer.exploration.interrupts import call_interruptibly, interrupts_held
from explorer.exploration.opening import Opening
from explorer.exploration.why import Why
from explorer.formats.saved import is_saved
from explorer.nb import cells
from explorer.nb.compare_tab import CompareTab
from explorer.nb.export_tab import ExportTab
from explorer.nb.front_picture import FrontPicture
from explorer.nb.front_steps import FrontSteps
from explorer.nb.groups import Groups
from explorer.nb.header import Header
from explorer.nb.inspect_tab import InspectTab
from explorer.nb.panel import Panel
from explorer.nb.part import Action, Part, Widget
from explorer.nb.plots_tab import PlotsTab
from explorer.nb.record import record_html
from explorer.nb.solution_list import SolutionList
from explorer.nb.table_tab import TableTab
from explorer.nb.trace_tab import TraceTab
from explorer.nb.trouble import Trouble
from explorer.nb.why_tab import WhyTab
from explorer.text.display import paragraph
from explorer.text.drawing import Draw, require_draw
from explorer.values.arguments import require_choice
from explorer.values.errors import InputError, UsageError
from explorer.values.findings import Spread
from explorer.values.front import Front
from explorer.values.over import over as told_apart
from explorer.values.over import own_over
from explorer.values.restriction import Restriction
from explorer.values.settings import DIVERSE_ALGORITHMS, TOP_K_ALGORITHMS, Settings
from explorer.values.solution import Solution
from explorer.values.within import Within
from explorer.worker.interrupted import brief_interrupts

_INTERVAL = 0.1  # seconds between two looks at the searches
_BLOCKING_SECONDS = 10.0
_EXTRA_SECONDS = 1.0  # for what only adds to an answer: the backbone, or the rules behind caps
_MOST_TRACED = 100  # soft clauses; tracing turns off short cuts that larger instances need


@brief_interrupts
def explore(
    source: Any,
    k: int = 10,
    *,
    spread: bool = False,
    front: Any = False,
    within: str | float | Decimal | None = None,
    over: Any = None,
    assume: Any = None,
    caps: Any = None,
    first: Any = None,
    near: Any = None,
    draw: Draw | None = None,
    blocking: bool | None = None,
    algorithm: str = "auto",
    trace: bool | None = None,
    jobs: int = 2,
    seed: int = 0,
) -> View:
    """Show the explorer on anything that `explorer.load` takes, or on a saved exploration.

    It starts on the k cheapest solutions or, with `spread`, on k that lie far apart. `front` starts
    it on the front of a list of groups, or with True of all. `within` and `over` are as for
    `explorer.spread`, and so are `assume`, `caps`, `first` and `near`, which become pins.

    `draw` takes a solution and returns text, a figure, or anything else that a notebook can show.
    With `blocking`, the default in Colab, each click waits for its search, for ten seconds at
    most. `trace` is on unless the instance is large.
    """
    require_draw(draw)
    require_choice(
        "the algorithm", algorithm, [*dict.fromkeys(TOP_K_ALGORITHMS + DIVERSE_ALGORITHMS)]
    )
    if isinstance(source, Spread):
        raise UsageError("explore finds a spread itself: call explore(model, 3, spread=True)")
    if isinstance(source, Front):
        raise UsageError("explore finds a front itself: call explore(model, front=True)")
    mode = Mode("spread", k) if spread else Mode()
    if front is not False and front is not None:
        if spread or within is not None or over is not None:
            raise UsageError("a front takes no spread, within or over: cap a group instead")
        mode = _front_mode(front)
    opening = partial(
        Opening,
        mode=mode,
        within=None if within is None else Within.parse(within),
        first=k,
        assume=assume,
        trade_offs=Restriction(caps=caps, first=first, near=near),
    )
    if isinstance(source, str | os.PathLike) and is_saved(source):
        settings = Settings(algorithm, seed=seed, jobs=jobs, trace=bool(trace))
        exploration = opening(settings, over=over).reopen(source)
    else:
        instance = explorer.load(source)
        trace = len(instance.soft) <= _MOST_TRACED if trace is None else trace
        settings = Settings(algorithm, seed=seed, jobs=jobs, trace=trace)
        variables = own_over(instance) if over is None else over
        exploration = opening(settings, over=variables).start(told_apart(instance, None))
    return View(exploration, draw, "google.colab" in sys.modules if blocking is None else blocking)


def _front_mode(groups: Any) -> Mode:
    if isinstance(groups, str):
        return Mode("front", groups=(groups,))
    if groups is not True and not isinstance(groups, list | tuple):
        raise UsageError(f"front takes True or a list of groups, not {groups!r:.60}")
    return Mode("front", groups=() if groups is True else tuple(groups))


class View:
    """What `explore` returns: the `widget`, and the `exploration` that it shows."""

    def __init__(self, exploration: Exploration, draw: Draw | None, blocking: bool) -> None:
        self.exploration = exploration
        self._blocking = blocking
        self._drawing = False
        self._drawn = -1
        self._problem = Panel()
        if draw is not None:
            draw = partial(call_interruptibly, draw, instead="The drawing was interrupted.")
        exploration.draw = draw
        header, solutions = Header(exploration, self._act), SolutionList(exploration, self._act)
        trouble = Trouble(exploration, self._act)
        groups, picture = Groups(exploration, self._act), FrontPicture(exploration, self._act)
        steps = FrontSteps(exploration, self._act)
        self._fixed = [header, groups, trouble, picture, steps, solutions]
        self._list = solutions
        self._left = ipywidgets.VBox([picture.widget, solutions.widget], layout={"min_width": "0"})
        self._pages: dict[str, Part] = {}
        if exploration.layout:
            self._pages["Table"] = TableTab(
                exploration, self._act, self._show_why, draw, self._left
            )
        self._pages |= {
            "Inspect": InspectTab(
                exploration, self._act, self._show_why, None if exploration.layout else draw
            ),
            "Compare": CompareTab(exploration, self._act),
            "Why": WhyTab(exploration, self._act),
            "Plots": PlotsTab(exploration, self._act),
            "Trace": TraceTab(exploration, self._act),
            "Export": ExportTab(exploration, self._act),
        }
        self._tabs = ipywidgets.Tab([page.widget for page in self._pages.values()])
        for index, title in enumerate(self._pages):  # ipywidgets 7 has no `titles`
            self._tabs.set_title(index, title)
        self._tabs.observe(lambda _: self._act(lambda: None), "selected_index")
        right = ipywidgets.VBox(
            [steps.widget, self._tabs], layout={"flex": "100 1 420px", "min_width": "0"}
        )
        self._body = body = ipywidgets.HBox([self._left, right]).add_class("mx-body")
        self.widget = ipywidgets.VBox(
            [header.widget, groups.widget, self._problem, trouble.widget, body]
        ).add_class("mx-view")
        self._refresh()
        cells.on_next_run(self._discard)
        self._made_in = cells.present_run()
        if self._made_in:
            display(self.widget)
        if blocking:
            self._finish()
        else:
            threading.Thread(target=self._follow, name="maxsat-explorer", daemon=True).start()
        self._leave_a_record()

    @property
    def solutions(self) -> list[Solution]:
        """The list in view, as far as it has been found."""
        return self.exploration.solutions

    @property
    def selected(self) -> Solution | None:
        row = self.exploration.selected
        return row.solution if row else None

    @property
    def starred(self) -> list[Solution]:
        return [row.solution for row in self.exploration.starred]

    @brief_interrupts
    def wait(self, timeout: float | None = None) -> bool:
        """Wait for all that was asked for. False if `timeout` seconds pass first."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        try:
            while True:
                done = self.exploration.wait(_INTERVAL)
                self._refresh()
                if done or time.monotonic() >= deadline:
                    return done
        except KeyboardInterrupt:
            self._refresh()  # when blocking, no thread draws what has just come in
            raise

    def close(self) -> None:
        """End the searches. What was found can still be read and exported."""
        self.exploration.close()
        self._refresh()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _ipython_display_(self) -> None:
        # The cell that called `explore` shows the widget already.
        if self._made_in is None or cells.present_run() != self._made_in:
            self._refresh()
            display(self.widget)
            self._leave_a_record()

    def _leave_a_record(self) -> None:
        """A saved page gets nothing after its cell has ended, and may be read without widgets."""
        if cells.is_unattended():
            done = self.wait(_BLOCKING_SECONDS)
            remark = f"This is the list after {_BLOCKING_SECONDS:g} s; the search went on."
            display(HTML(record_html(self.exploration, "" if done else remark)))

    def _show_why(self, _: Why) -> None:
        self._tabs.selected_index = list(self._pages).index("Why")

    def _act(self, action: Action, *arguments: object) -> None:
        with self.exploration.lock:
            if self._drawing:  # a control was set by `refresh`, not by the user
                return
        try:
            self._attempt(action, *arguments)
            self._refresh()
            if self._blocking:
                self._finish()
        except KeyboardInterrupt:
            if self._blocking:
                self._stop()
            raise

    def _attempt(self, action: Action, *arguments: object) -> None:
        self._problem.show()
        try:
            action(*arguments)
        except (UsageError, InputError) as error:
            self._complain(str(error))
        except OSError as error:
            self._complain(f"could not write {error.filename}: {error.strerror}")

    def _complain(self, text: str) -> None:
        self._problem.show(
            f'<div class="mx-problem" role="alert">{paragraph(text, "Error:")}</div>'
        )

    def _finish(self) -> None:
        exploration, deadline = self.exploration, time.monotonic() + _BLOCKING_SECONDS
        try:
            while not self.wait(0):
                if exploration.cap_conflict and exploration.conflict:
                    deadline = min(deadline, time.monotonic() + _EXTRA_SECONDS)
                if time.monotonic() >= deadline:
                    return
            exploration.wait(_EXTRA_SECONDS, backbone=True)
        finally:  # also when the kernel is interrupted
            self._stop()

    def _stop(self) -> None:
        if self.exploration.busy:
            self.exploration.stop()
        self._refresh()

    def _follow(self) -> None:
        exploration, next_drawing = self.exploration, 0.0
        while not exploration.closed:
            exploration.poll()
            started = time.monotonic()
            if started >= next_drawing and (
                exploration.busy or exploration.revision != self._drawn
            ):
                self._refresh()
                # Slow drawings come less often, which leaves the kernel to the user.
                next_drawing = started + 5 * (time.monotonic() - started)
            time.sleep(_INTERVAL)

    def _refresh(self) -> None:
        # A widget that is interrupted between taking a value and sending it never sends it.
        with self.exploration.lock, interrupts_held():
            revision, self._drawing = self.exploration.revision, True
            is_stuck = self.exploration.listing.ending == "unsatisfiable"
            self._body.layout.display = "none" if is_stuck else None
            self._left.layout.flex = f"1 1 {self._list.width}px"
            try:
                for part in [*self._fixed, [*self._pages.values()][self._tabs.selected_index or 0]]:
                    part.refresh()
                self._drawn = revision
            finally:
                self._drawing = False

    def _discard(self) -> None:
        self.close()
        with self.exploration.lock:
            _close_widgets(self.widget)


def _close_widgets(widget: Widget) -> None:
    for child in getattr(widget, "children", ()):
        _close_widgets(child)
    widget.close()
