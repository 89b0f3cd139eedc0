"""What users' programs rely on. A line of public_interface.txt may be added, but never changed."""

import inspect
from importlib import import_module
from pathlib import Path
from unittest.mock import Mock

import pytest

import explorer
from explorer.cli import SUBCOMMANDS
from explorer.engine import requests

MODULES = [
    "explorer",
    *(f"explorer.{name}" for name in ("figures", "modelling", "nb", "report", "trace")),
]
# Classes have more attributes than these, for the package's own use.
ATTRIBUTES = {
    "Instance": "variable_count hard soft weight names labels title warnings from_lists",
    "Solution": "cost costs falsified proven value values v_line distance instance table",
    "DiverseSet": "solutions coverage upper_bound total proven saturated apart conflict "
    "cap_conflict",
    "top_k()": "exhausted timed_out close conflict cap_conflict",
    "solve()": "solution lower_bound proven conflict cap_conflict",
    "encoding_size()": "variables clauses",
    "spread()": "solutions distance upper_bound proven needed_within apart conflict "
    "shortfall cap_conflict",
    "explain()": "conflict repair minimal proven cap_conflict",
    "Rule": "label clauses line",
    "backbone()": "literals falsified satisfied proven optimum conflict cap_conflict",
    "table()": "rows columns to_pandas",
    "pareto()": "groups solutions points proven is_full conflict cap_conflict",
    "CapConflict": "caps least in_hand",
    "KeyboardInterrupt": "answer",
}
CHOICES = [
    "TOP_K_ALGORITHMS",
    "DIVERSE_ALGORITHMS",
    "CARD_ENCODINGS",
    "COMP_VARIANTS",
    "SAT_SOLVERS",
]


def parameters(name, function):
    """One line each, so that a new parameter changes no old line."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else position
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name}({place}: {parameter.name}{default})"


def python_names():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, full_name = getattr(module, name), f"{module.__name__}.{name}"
            yield full_name
            if inspect.isfunction(value):
                yield from parameters(full_name, value)
            elif full_name in ("explorer.modelling.Model", "explorer.nb.View"):
                for member, method in vars(value).items():
                    if not member.startswith("_"):
                        yield f"{full_name}.{member}"
                        if inspect.isfunction(method):
                            yield from parameters(f"{full_name}.{member}", method)


def an_interrupt():
    with pytest.raises(KeyboardInterrupt) as caught:
        explorer.solve(Mock(instance=Mock(side_effect=KeyboardInterrupt)))
    return caught.value


def attributes():
    instance = explorer.load("track-example-1")
    examples = [
        instance,
        next(explorer.top_k(instance)),
        explorer.diverse(instance, 2),
        explorer.top_k(instance),
        explorer.solve(instance),
        explorer.encoding_size(instance, "warn"),
        explorer.spread(instance, 2),
        (trouble := explorer.explain(explorer.Instance.from_lists([[]], [], []))),
        trouble.conflict[0],
        explorer.backbone(instance),
        explorer.solve("timetable").solution.table(),
        explorer.pareto(instance, near=[1, 2, 3]),
        explorer.solve(instance, caps={"other": 0}).cap_conflict,
        an_interrupt(),
    ]
    yield from parameters("Solution.table", explorer.Solution.table)
    for (owner, names), example in zip(ATTRIBUTES.items(), examples, strict=True):
        yield from (f"{owner}.{name}" for name in names.split() if hasattr(example, name))


def command_line():
    for name in ("explore", *SUBCOMMANDS):
        command = "maxsat-explorer" if name == "explore" else f"maxsat-explorer {name}"
        yield command
        for option in import_module(f"explorer.cli.{name}").command.params:
            for flag in (each for each in option.opts if each.startswith("-")):
                yield f"{command} {flag}"
                choices = getattr(option.type, "choices", ())
                if flag not in ("--sat-solver", "--algorithm", "--card", "--comp"):
                    yield from (f"{command} {flag} {choice}" for choice in choices)
    for name in CHOICES:
        yield from (f"{name.lower()}: {choice}" for choice in getattr(requests, name))


def interface():
    return sorted({*python_names(), *attributes(), *command_line()})


def test_the_public_interface_is_as_promised():
    promised = Path(__file__).with_name("public_interface.txt").read_text().splitlines()
    assert not set(promised) - set(interface()), "these promises are broken"
    assert not set(interface()) - set(promised), "add these to public_interface.txt"
