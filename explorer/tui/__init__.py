"""The terminal explorer. It draws an `Exploration` and passes keys on to it."""

import gc
import os
import shutil
import sys
from dataclasses import replace

from explorer.exploration import Mode
from explorer.exploration.opening import Opening
from explorer.text.plain import printable
from explorer.tui.defaults import DEFAULT_K, TALL
from explorer.tui.hanging_up import drawing_that_cannot_fail
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from explorer.values.within import Within

__all__ = ["run"]

_SLOW_BYTES = 1 << 20
_NO_RESTRICTION = Restriction()


def run(
    source: str | None,
    settings: Settings,
    min_distance: int = 1,
    within: Within | None = None,
    diverse: bool = False,
    spread: bool = False,
    restriction: Restriction = _NO_RESTRICTION,
) -> None:
    """Explore a file, a sample or a saved exploration; with None, offer the samples.

    Bad input raises `InputError` before the terminal is touched.
    """
    ranked = Mode() if min_distance == 1 else Mode("distance", min_distance)
    mode = Mode("diverse" if diverse else "spread", DEFAULT_K) if diverse or spread else ranked
    count = 30 if shutil.get_terminal_size().lines >= TALL else 10
    trade_offs = replace(restriction, over=None, assume=None)
    opening = Opening(
        settings, mode, within, count, restriction.over, restriction.assume, trade_offs
    )
    if source and os.path.isfile(source) and os.path.getsize(source) > _SLOW_BYTES:
        print(f"Reading {printable(source)} ...", file=sys.stderr)
    exploration = None if source is None else opening.open(source)

    # Imported now, so that the first search is under way meanwhile. Modules are never garbage,
    # and a collector that keeps walking through them delays the first paint and later keys.
    gc.disable()
    from explorer.tui.app import ExplorerApp
    from explorer.tui.encoding import draw_with_what_the_terminal_has

    gc.freeze()
    gc.enable()
    draw_with_what_the_terminal_has()
    app = ExplorerApp(exploration, opening)
    try:
        with drawing_that_cannot_fail():
            app.run()
    finally:
        if app.exploration:
            app.exploration.close()
    if app.return_code:
        raise SystemExit(app.return_code)
