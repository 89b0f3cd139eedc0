"""The options that restrict a question. A command gets them all as one `restriction`."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from explorer.cli.console import Console
from explorer.formats.restricted import restricted
from explorer.values.assumptions import Texts
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.restriction import Restriction

_OPTIONS = {
    "assume": click.option(
        "--assume",
        multiple=True,
        metavar="'3 -5'",
        help="Only solutions in which these hold: literals, or names as in 'tea, not coffee'. "
        "'not Ann Mon *' rules out all that match. May be repeated.",
    ),
    "cap": click.option(
        "--cap",
        multiple=True,
        metavar="GROUP=N",
        help="This group of wishes may cost at most N. May be repeated.",
    ),
    "first": click.option(
        "--first",
        multiple=True,
        metavar="GROUP",
        help="This group costs the least that it can, before all else. May be repeated.",
    ),
    "near": click.option(
        "--near",
        metavar="FILE",
        help="Stay near the solution in FILE, our JSON or a v-line. Adds the group 'changes'.",
    ),
    "near_weight": click.option(
        "--near-weight", metavar="W", help="What each change costs (default 1)."
    ),
}

Command = Callable[..., Any]


def restriction_options(*left_out: str) -> Callable[[Command], Command]:
    def decorate(function: Command) -> Command:
        @wraps(function)
        def command(*arguments: Any, **options: Any) -> Any:
            given = {name: options.pop(name, None) for name in _OPTIONS}
            _check_near(given, [options.get(name) for name in ("file", "output", "source")])
            restriction = Restriction(
                assume=Texts(given["assume"]) if given["assume"] else None,
                caps=given["cap"] or None,
                first=given["first"] or None,
                near=given["near"],
                near_weight=1 if given["near_weight"] is None else given["near_weight"],
            )
            return function(*arguments, restriction=restriction, **options)

        decorated: Command = command
        for name in reversed(_OPTIONS):
            decorated = decorated if name in left_out else _OPTIONS[name](decorated)
        return decorated

    return decorate


def restricted_aloud(console: Console, given: Instance, restriction: Restriction) -> Instance:
    instance = restricted(given, restriction)
    console.warn(instance.warnings[len(given.warnings) :])
    return instance


def _check_near(given: dict[str, Any], other_files: list[str | None]) -> None:
    if given["near"] is None and given["near_weight"] is not None:
        raise UsageError("--near-weight belongs to --near FILE")
    if given["near"] == "-" and "-" in other_files:
        raise UsageError("--near cannot be standard input, as another file is")
