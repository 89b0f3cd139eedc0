"""The comments before a text's first statement, and whether that one is pseudo-Boolean."""

import re

from explorer.formats.blocks import Block
from explorer.formats.comments import WIDE_SPACE
from explorer.text.plain import quoted
from explorer.values.errors import InputError

_BLANKS = rb"(?:[ \t\v\f\x1a]++|" + WIDE_SPACE + rb")*+"
_MARK = rb"(?:[*#;\\%]|//)"
_COMMENT_LINES = re.compile(rb"(?:\n++|" + _BLANKS + rb"(?:(?:[cC]|" + _MARK + rb").*+)?\n)*+")
_OTHER_COMMENT = re.compile(rb"^" + _BLANKS + rb"(?!%\s*?$)(" + _MARK + rb".*)", re.MULTILINE)
_COUNT = re.compile(rb"#\s*(variable|constraint|soft)s?\s*=\s*(\d{1,100})", re.IGNORECASE)
_STATEMENT = re.compile(
    rb"(?:min|max|soft)\s*:|\[\s*[-+.,\d]+\s*\]\s*[-+~\w<>=]"
    # A term, in a line that does not end like a clause.
    rb"|(?![^=\n]* 0 *\n)[-+]?\s*+[\d.,]++(?:e[-+]?\d++)?+ *+[*~a-z_\xc3-\xdf]"
    rb"|(?![hp] |.* 0 +c\b)[-+~@\w<>=][^;=\n]*+=[-+ \d]*+;",
    re.IGNORECASE,
)
_FIRST_BYTES = 10_000  # of a statement, which tell its format


class Preamble:
    """It may span several blocks."""

    def __init__(self) -> None:
        self.counts: dict[str, int] = {}  # as `* #variable= 3` declares them
        self.counts_line = 1
        self.not_wcnf: InputError | None = None  # for the first comment that WCNF does not have
        self._is_over = False

    def opens_pseudo_boolean(self, block: Block) -> bool:
        """Wipes those of its comments that do not start with `c`."""
        if self._is_over:
            return False
        end = match.end() if (match := _COMMENT_LINES.match(block.text)) else 0
        for comment in list(_OTHER_COMMENT.finditer(bytes(block.text[:end]))):
            self._note(block, comment.start(1), comment[1])
            block.blank(*comment.span(1))
        first = re.sub(WIDE_SPACE + rb"|\t", b" ", block.text[end : end + _FIRST_BYTES]).lstrip()
        self._is_over = end < len(block.text)
        if self._is_over:
            return bool(_STATEMENT.match(first))
        return block.final and bool(self.counts)

    def _note(self, block: Block, position: int, comment: bytes) -> None:
        if not self.not_wcnf:
            word = quoted(comment.split()[0])
            cause = f"{word} is not a number; a line starts with a weight, 'h' or 'c'"
            self.not_wcnf = block.refusal(position, cause)
        if not self.counts and b"=" in comment:
            for what, count in _COUNT.findall(re.sub(WIDE_SPACE, b" ", comment)):
                self.counts[what.decode().lower()] = int(count)
                self.counts_line = block.line_at(position)
