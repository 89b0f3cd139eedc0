"""Names as z3 and CPMpy write them, `c 1 tea`, told from other comments that start so."""

import re

_COUNTED = re.compile(
    r"(var(iable)?|clause|literal|constraint|node|edge|solution|model|line|weight)s|vertices|hard|soft",
    re.IGNORECASE,
)
_NUMBERS = re.compile(r"[-+.,:=<>/*\d\s]*")  # as in a clause that is commented out
_PROSE = re.compile(r"[\w'.,:;-]+(\s+\S+)+")
_EXPRESSION = re.compile(r"\S*[][()|=<>_].*|\S+ [-+*!=<>]+ \S+")


def names_among(comments: list[tuple[int, str]], variable_count: int) -> dict[int, str]:
    """A list of names starts at variable 1 or is long, and has no name twice."""
    entries: dict[int, str] = {}
    phrases: dict[int, str] = {}
    for variable, text in comments:
        if variable <= variable_count and not (
            _NUMBERS.fullmatch(text) or _COUNTED.fullmatch(text)
        ):
            is_phrase = _PROSE.fullmatch(text) and not _EXPRESSION.fullmatch(text)
            (phrases if is_phrase else entries).setdefault(variable, text)
    if len(phrases) > len(entries) and len(phrases | entries) == variable_count > 1:
        entries = phrases | entries  # names with spaces, if every variable has one
    if not entries or len(set(entries.values())) < len(entries):
        return {}
    is_from_one = max(entries) == len(entries) >= min(2, variable_count)
    are_counts = all(re.fullmatch(r"[a-z]+s", text) for text in entries.values())
    return entries if is_from_one or (len(entries) + (1 in entries) >= 3 and not are_counts) else {}
