"""The gates that the encodings are made of.

An upper bound needs only that true inputs force true outputs. With `both_ways`, false inputs
force false outputs too: twice the clauses, but the inputs then determine every helper variable.
"""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

Terms = Sequence[tuple[int, int]]  # literals with positive weights
Unary = list[int]  # literal `i` is true if the number is greater than `i`
Sum = Callable[[int], list[list[int]]]  # from a bound to the clauses that enforce it
Part = TypeVar("Part")


class Sink(Protocol):
    variable_count: int

    def add(self, clause: Sequence[int], /) -> None: ...


class ClauseList:
    """A sink that only keeps them. New variables follow `top`."""

    def __init__(self, top: int) -> None:
        self.variable_count = top
        self.clauses: list[list[int]] = []

    def add(self, clause: Sequence[int]) -> None:
        self.clauses.append(list(clause))


class Circuit:
    def __init__(self, sink: Sink, both_ways: bool = False) -> None:
        self.sink = sink
        self.add = sink.add
        self.both_ways = both_ways

    def new_variable(self) -> int:
        self.sink.variable_count += 1
        return self.sink.variable_count

    def either(self, first: int, second: int) -> int:
        output = self.new_variable()
        self.add([-first, output])
        self.add([-second, output])
        if self.both_ways:
            self.add([first, second, -output])
        return output

    def both(self, first: int, second: int) -> int:
        output = self.new_variable()
        self.add([-first, -second, output])
        if self.both_ways:
            self.add([first, -output])
            self.add([second, -output])
        return output

    def unary_sum(self, first: Unary, second: Unary, cap: int) -> Unary:
        """The sum, counted up to `cap`."""
        if not first or not second:
            return (first or second)[:cap]
        total = [self.new_variable() for _ in range(min(cap, len(first) + len(second)))]
        for i in range(min(len(first), cap) + 1):
            for j in range(min(len(second), cap - i) + 1):
                if i + j:
                    reached = first[max(i - 1, 0) : i] + second[max(j - 1, 0) : j]
                    self.add([*(-literal for literal in reached), total[i + j - 1]])
                if self.both_ways and i + j < len(total):
                    self.add([*first[i : i + 1], *second[j : j + 1], -total[i + j]])
        return total


def fold(parts: Sequence[Part], combine: Callable[[Part, Part], Part]) -> Part:
    """Combine neighbours in a balanced tree."""
    if len(parts) == 1:
        return parts[0]
    middle = len(parts) // 2
    return combine(fold(parts[:middle], combine), fold(parts[middle:], combine))


def unary_bound(number: Unary) -> Sum:
    return lambda bound: [[-literal] for literal in number[bound : bound + 1]]
