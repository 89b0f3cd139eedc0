"""All the words of a block, read as integers at once.

The eight bytes that end at a word's last digit are taken as one 64-bit integer, and three
multiplications join its digits into pairs, fours and eights. No Python runs for an ordinary word.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from explorer.formats.blocks import Block
from explorer.values.clauses import Bools, Integers
from explorer.values.errors import InputError

_MARGIN = 24  # spaces before the text, so that no window starts outside it
_LONGEST = 19  # digits that always fit in 64 bits without a sign
_LAST_DIGITS = np.array(
    [0x0F0F0F0F0F0F0F0F >> (64 - 8 * count) << (64 - 8 * count) for count in range(9)], np.uint64
)


class Tokens:
    """Word `i` is `block.text[starts[i]:ends[i]]`, and the number `values[i]` unless it is odd.

    A word is `odd` unless it is an integer of at most 63 bits. Odd words have the value 1.
    """

    def __init__(self, block: Block) -> None:
        self.block = block
        self._padded = b" " * _MARGIN + block.text
        data = np.frombuffer(self._padded, np.uint8)[_MARGIN - 1 :]
        line_feeds = data == ord("\n")
        in_word = (data != ord(" ")) & ~line_feeds
        edges = np.flatnonzero(in_word[1:] != in_word[:-1])
        data, line_feeds, in_word = data[1:], line_feeds[1:], in_word[1:]
        self.starts, self.ends = edges[::2].copy(), edges[1::2].copy()
        self.initials = data.take(self.starts)
        self.odd: Bools = np.zeros(len(self), np.bool_)
        self.values = self._read_numbers(in_word & (data - ord("0") > 9))
        self.ends_line: Bools = line_feeds.take(self.ends)
        if np.count_nonzero(self.ends_line) != np.count_nonzero(line_feeds):
            before = np.searchsorted(self.starts, np.flatnonzero(line_feeds)) - 1
            self.ends_line[before[before >= 0]] = True

    def __len__(self) -> int:
        return len(self.starts)

    def word(self, index: int) -> bytes:
        return self._padded[_MARGIN + self.starts[index] : _MARGIN + self.ends[index]]

    def words(self, indices: Integers) -> list[bytes]:
        starts, ends = self.starts[indices] + _MARGIN, self.ends[indices] + _MARGIN
        spans = zip(starts.tolist(), ends.tolist(), strict=True)
        return [self._padded[start:end] for start, end in spans]

    def is_letter(self, indices: Integers, letter: str) -> Bools:
        """Which of these words are just this letter, in either case."""
        result: Bools = self.initials.take(indices) | 0x20 == ord(letter)
        if result.any():
            result &= self.ends.take(indices) - self.starts.take(indices) == 1
        return result

    def line(self, index: int) -> int:
        return self.block.line_at(int(self.starts[index]))

    def refusal(self, index: int, cause: str) -> InputError:
        return self.block.refusal(int(self.starts[index]), cause)

    def _read_numbers(self, non_digits: Bools) -> NDArray[np.int64]:
        negative = self.initials == ord("-")
        digits = self.ends - self.starts
        digits -= negative | (self.initials == ord("+"))
        magnitudes = self._eight_digits(self.ends, digits, 0)
        if digits.max(initial=0) > 8:
            long = np.flatnonzero(digits > 8)
            ends, counts = self.ends[long], digits[long]
            for skipped in (8, 16):
                magnitudes[long] += self._eight_digits(ends, counts, skipped) * 10**skipped
            self.odd[long] = (counts > _LONGEST) | (magnitudes[long] >= 1 << 63)
        marked = self.initials - ord("0") > 9
        self.odd |= (digits == 0) | (marked & ~negative & (self.initials != ord("+")))
        if np.count_nonzero(non_digits) != np.count_nonzero(marked):
            non_digits[self.starts] = False
            self.odd[np.searchsorted(self.ends, np.flatnonzero(non_digits))] = True
        values = magnitudes.view(np.int64)
        values *= 1 - 2 * negative.view(np.int8)
        if self.odd.any():
            values[np.flatnonzero(self.odd)] = 1
        return values

    def _eight_digits(self, ends: Integers, digits: Integers, skipped: int) -> NDArray[np.uint64]:
        """The value of up to eight digits of each word, before its last `skipped` ones."""
        windows: NDArray[np.uint64] = np.ndarray(
            len(self.block.text), "<u8", self._padded, _MARGIN - 8 - skipped, strides=(1,)
        )
        value = windows[ends]
        value &= _LAST_DIGITS.take(digits - skipped if skipped else digits, mode="clip")
        value *= 10 << 8 | 1
        value >>= 8
        value &= 0x00FF00FF00FF00FF
        value *= 100 << 16 | 1
        value >>= 16
        value &= 0x0000FFFF0000FFFF
        value *= 10_000 << 32 | 1
        value >>= 32
        return value
