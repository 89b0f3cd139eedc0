"""Users' text stays text, in a terminal and in a spreadsheet."""

import re

# Control codes, line separators, marks that reorder text, and bytes that were not UTF-8.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """The text on one line, with whatever a terminal would obey spelled out as an escape."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def spreadsheet_text(text: str) -> str:
    """The text as a cell that no spreadsheet takes for a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def quoted(word: bytes | bytearray | str) -> str:
    """A short excerpt of the input, for a message. Invisible characters are spelled out."""
    text = word[:31] if isinstance(word, str) else word[:124].decode(errors="replace")
    shown = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text[:30])
    return f"'{shown}{'...' if len(text) > 30 else ''}'"


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def counted(count: int, noun: str) -> str:
    """`1 clause`, `2,000 clauses`."""
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def plural(noun: str) -> str:
    return noun + ("es" if noun.endswith("sh") else "s")
