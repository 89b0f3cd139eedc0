"""A terminal without UTF-8 gets plain look-alikes of the same width, so the layout holds."""

import codecs
import io
import os
import sys
import unicodedata

from rich.cells import cell_len

_LOOK_ALIKES = {
    "─━▔▁▂▃▄▅▆▇╸╺": "-",
    "│┃▏▎▍▌▋▊▉▕▐": "|",
    "╭╮╰╯┌┐└┘├┤┏┓┗┛": "+",
    "█●■": "#",
    "░·…": ".",
    "▒": ":",
    "▸▹→≥›": ">",  # noqa: RUF001
    "←‹": "<",  # noqa: RUF001
    "↑": "^",
    "↓▾": "v",
    "✓": "x",
    "★•": "*",
    "☆": "+",
    "○": "o",
    "".join(map(chr, range(0x2800, 0x2900))): ".",  # Braille
    "◆": "@",
}


def draw_with_what_the_terminal_has() -> None:
    codecs.register_error("look-alike", _replace)
    if isinstance(sys.__stderr__, io.TextIOWrapper):  # where Textual draws
        encoding = "ascii" if _asked_for_ascii() else None
        sys.__stderr__.reconfigure(encoding=encoding, errors="look-alike")


def _asked_for_ascii() -> bool:
    """Python answers `LC_ALL=C` by writing UTF-8, which such a terminal may not show."""
    overruled = os.environ.get("PYTHONUTF8") or os.environ.get("PYTHONIOENCODING")
    return os.environ.get("LC_ALL") in ("C", "POSIX") and not overruled


def _replace(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_look_alike, error.object[error.start : error.end])), error.end


def _look_alike(character: str) -> str:
    for characters, plain in _LOOK_ALIKES.items():
        if character in characters:
            return plain
    unaccented = unicodedata.normalize("NFD", character)[0]
    return (unaccented if unaccented.isascii() else "?") * cell_len(character)
