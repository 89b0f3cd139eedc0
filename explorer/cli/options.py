"""The options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from explorer.formats.results import TABLE_FORMATS
from explorer.values.errors import UsageError
from explorer.values.settings import CARD_ENCODINGS, COMP_VARIANTS, ENDLESS, SAT_SOLVERS, Settings

Function = TypeVar("Function", bound=Callable[..., Any])


def _positive(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value > 0:  # click's own range lets `nan` through
        raise click.BadParameter(f"{value:g} is not above 0.")
    return value


def _at_least_one(context: click.Context, option: click.Parameter, value: int | None) -> int | None:
    if value is not None and value < 1:
        raise click.BadParameter(f"{value} is not at least 1.")
    return value


def positive_option(*names: str, **details: Any) -> Callable[[Function], Function]:
    return click.option(*names, type=float, callback=_positive, **details)


def count_option(*names: str, **details: Any) -> Callable[[Function], Function]:
    return click.option(*names, type=int, callback=_at_least_one, **details)


def count_or_all(context: click.Context, option: click.Parameter, value: str | None) -> int | None:
    if value is None or value.lower() == "all":
        return None if value is None else ENDLESS
    try:
        count = min(ENDLESS - 1, int(value))
    except ValueError:
        raise click.BadParameter(f"{value!r} is not a valid integer, nor all.") from None
    if count < 1:
        raise click.BadParameter(f"K must be at least 1, not {count}.")
    return count


within_option = click.option(
    "--within", metavar="N|N%", help="Only costs at most this far above the optimum."
)
over_option = click.option(
    "--over",
    metavar="SPEC",
    help="Tell solutions apart by variables: 1-40,52, named, shown, all, or names as 'Ann *'.",
)
format_option = click.option(
    "--format",
    type=click.Choice(["competition", "json", "csv", "html", *TABLE_FORMATS], case_sensitive=False),
    default="competition",
    metavar="NAME",
    help="competition (default), table, table-csv, json, csv or html.",
)
v_format_option = click.option(
    "--v-format",
    type=click.Choice(["literals", "bits"]),
    default="literals",
    help="'v 1 -2 3' (default) or 'v 101'.",
)
pmodel_option = click.option(
    "--pmodel",
    "-pmodel",
    type=click.Choice([0, 1]),
    default=1,
    help="0 leaves out the v-lines of solutions.",
)
time_limit_option = positive_option(
    "--time-limit", metavar="S", help="Stop after S seconds, reading included."
)
seed_option = click.option(
    "--seed", type=int, default=0, metavar="N", help="Random seed (default 0)."
)
sat_solver_option = click.option(
    "--sat-solver",
    type=click.Choice(SAT_SOLVERS, case_sensitive=False),
    default="auto",
    metavar="NAME",
    help=f"{', '.join(SAT_SOLVERS)}.",
)
text_or_json_option = click.option(
    "--format",
    type=click.Choice(["text", "json"], case_sensitive=False),
    default="text",
    metavar="NAME",
    help="text (default) or json.",
)


def check_pmodel(pmodel: int, format: str) -> None:
    if not pmodel and format != "competition":
        raise UsageError("--pmodel 0 belongs to --format competition")


def search_options(algorithm_help: str) -> Callable[[Function], Function]:
    """How to search and print. `settings_from` takes all but the first three."""
    options: list[Callable[[Function], Function]] = [
        time_limit_option,
        v_format_option,
        pmodel_option,
        seed_option,
        count_option("--jobs", metavar="N", help="Processes to search with."),
        click.option("--algorithm", default="auto", metavar="NAME", help=algorithm_help),
        sat_solver_option,
        click.option(
            "--card",
            "-card",
            type=click.Choice(CARD_ENCODINGS),
            metavar="NAME",
            help=f"The linear search's encoding: {', '.join(CARD_ENCODINGS)}.",
        ),
        click.option(
            "--comp",
            "-comp",
            type=click.Choice(COMP_VARIANTS),
            help="Its variant: 0 one direction, 10 both, 11 both without branching on helpers.",
        ),
    ]

    def decorate(function: Function) -> Function:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def settings_from(
    *,
    seed: int,
    jobs: int | None,
    algorithm: str,
    sat_solver: str,
    card: str | None,
    comp: int | None,
    default_jobs: int = 1,
) -> Settings:
    """An encoding implies the linear search, the only one that has any."""
    if card is not None or comp is not None:
        if algorithm not in ("auto", "linear"):
            raise UsageError(f"--card and --comp belong to --algorithm linear, not {algorithm}")
        algorithm = "linear"
    return Settings(algorithm, sat_solver, seed, jobs or default_jobs, card or "auto", comp or 0)
