"""Explore the good solutions of a MaxSAT instance.

import explorer

for solution in explorer.top_k(explorer.load("timetable"), 10):
    print(solution.cost, solution.falsified)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from explorer.values.shown import Shown as _Shown

if TYPE_CHECKING:
    from explorer.api import (
        backbone,
        diverse,
        encoding_size,
        explain,
        load,
        pareto,
        save,
        solve,
        spread,
        top_k,
    )
    from explorer.modelling import Model
    from explorer.values.errors import InputError, UsageError
    from explorer.values.instance import Instance
    from explorer.values.solution import DiverseSet, Solution

__all__ = [
    "DiverseSet",
    "InputError",
    "Instance",
    "Model",
    "Solution",
    "UsageError",
    "backbone",
    "diverse",
    "encoding_size",
    "explain",
    "load",
    "pareto",
    "save",
    "solve",
    "spread",
    "top_k",
]

# Names are imported on first use, so that a command pays only for what it needs.
_MODULES = {
    "DiverseSet": "values.solution",
    "InputError": "values.errors",
    "Instance": "values.instance",
    "Model": "modelling",
    "Solution": "values.solution",
    "UsageError": "values.errors",
}

_Shown.html_of = lambda value: import_module("explorer.text.showing").html_shown(value)
_Shown.text_of = lambda value: import_module("explorer.text.showing").text_shown(value)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'explorer' has no attribute {name!r}")
        return getattr(import_module(f"explorer.{_MODULES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
