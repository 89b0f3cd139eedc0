"""What the readers refuse for its size, and how they word a refusal."""

from collections.abc import Iterable

from explorer.text.plain import printable
from explorer.values.errors import InputError

MAX_VARIABLE = 100_000_000
MAX_TEXT_BYTES = 4 << 30
MAX_DIGITS = 100
MAX_NON_EDGES = 25_000_000  # each becomes a hard clause, however short the graph's file is


def located(name: str, line: int | None, cause: str) -> str:
    return printable(f"{name}: {cause}" if line is None else f"{name}, line {line}: {cause}")


def refusal(name: str, line: int | None, cause: str) -> InputError:
    return InputError(located(name, line, cause))


def require_literals(literals: Iterable[int]) -> None:
    for literal in literals:
        if not 1 <= abs(literal) <= MAX_VARIABLE:
            raise ValueError(f"{literal} is not a literal: variables are 1 to {MAX_VARIABLE:,}")
