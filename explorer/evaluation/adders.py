"""A limit on a sum as binary adders (Warners, 1998). No search encodes a cap with this code."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import product


def at_most(
    terms: Iterable[tuple[int, int]], limit: int, new_variable: Callable[[], int]
) -> Iterator[list[int]]:
    """Clauses that hold if the weights of the true literals add up to no more than the limit."""
    columns = defaultdict[int, deque[int]](deque)
    for literal, weight in terms:
        limit -= min(weight, 0)  # a negative weight is a positive one on the negation
        for place in range(abs(weight).bit_length()):
            if abs(weight) >> place & 1:
                columns[place].append(literal if weight > 0 else -literal)
    if limit < 0:
        yield []
        return
    digits = dict[int, int]()
    while columns:
        column = columns.pop(place := min(columns))
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            column.append(digit := new_variable())
            columns[place + 1].append(carry := new_variable())
            yield from _adder(inputs, digit, carry)
        digits[place] = column[0]
    # The sum is too large if it has a digit that the limit lacks, and all of the limit's above.
    ones = [place for place in range(limit.bit_length()) if limit >> place & 1]
    for place, digit in digits.items():
        above = [each for each in ones if each > place]
        if place not in ones and all(each in digits for each in above):
            yield [-digit, *(-digits[each] for each in above)]


def _adder(inputs: list[int], digit: int, carry: int) -> Iterator[list[int]]:
    for bits in product((0, 1), repeat=len(inputs)):
        unless = [-literal if bit else literal for literal, bit in zip(inputs, bits, strict=True)]
        yield [*unless, digit if sum(bits) % 2 else -digit]
        yield [*unless, carry if sum(bits) > 1 else -carry]
