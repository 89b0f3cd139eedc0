"""The encodings by name, how large each would be, and which to take."""

import contextlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from math import log2

from explorer.engine.encodings import adders, networks, totalizers
from explorer.engine.encodings.circuit import Circuit, Sum, Terms
from explorer.engine.tuning import ENCODINGS
from explorer.values.errors import UsageError

_ENCODERS: dict[str, Callable[[Circuit, Terms, int], Sum]] = {
    "warn": adders.encode,
    "bail": totalizers.encode_plain,
    "asin": networks.encode_odd_even,
    "modulo": totalizers.encode_modulo,
    "pairwise": networks.encode_pairwise,
}
_BYTES_PER_CLAUSE = 200  # in the SAT solver, with its share of variables and of lists on the way


@dataclass(frozen=True)
class EncodingSize:
    variables: int
    clauses: int


def encode(card: str, circuit: Circuit, terms: Terms, highest_bound: int) -> Sum:
    """Add the sum to the circuit. It can then be bounded by anything up to `highest_bound`."""
    if not terms:
        return lambda bound: []
    cap = highest_bound + 1
    return _ENCODERS[card](circuit, [(term, min(weight, cap)) for term, weight in terms], cap)


def estimate(card: str, weights: list[int], highest_bound: int, both_ways: bool) -> float:
    """About how many clauses `encode` would add."""
    cap = highest_bound + 1
    weights = [min(weight, cap) for weight in weights]
    total, modulus = sum(weights), totalizers.modulus_for(cap)
    # The unary encodings copy a literal for each unit of its weight.
    clauses = total / 8 if card in ("bail", "asin", "pairwise") else 0.0
    nodes = len(weights)
    while nodes > 1:  # one level of the tree, as if all weights were equal
        size = min(total / nodes, cap)
        if card == "warn":
            merge = 7 * log2(size + 1)
        elif card == "bail":
            merge = _unary_sum_size(size, cap)
        elif card == "modulo":
            merge = _unary_sum_size(size / modulus, cap / modulus + 1) + 4 * size / modulus
            merge += _unary_sum_size(min(size, modulus), 2 * modulus) + 2 * min(size, modulus)
        else:
            merge = 3 * (size * log2(size) + 1)
        clauses += merge * (nodes // 2)
        nodes -= nodes // 2
    return clauses * (2 if both_ways else 1)


def _unary_sum_size(size: float, cap: float) -> float:
    size = min(size, 1e100)  # far beyond any memory, and its square is still a float
    return (size + 1) ** 2 - 1 - max(0, 2 * size - cap) ** 2 / 2


def choose(
    card: str,
    weights: list[int],
    highest_bound: int,
    both_ways: bool = False,
    per_term: int | None = None,
) -> str:
    """The encoding to use for `card`. Refuses one that would not fit in memory."""
    sizes = {name: estimate(name, weights, highest_bound, both_ways) for name in _ENCODERS}
    # From the best propagation to the least; the first that is not too large wins.
    by_strength = ("bail", "pairwise", "modulo")
    comfortable = min((per_term or ENCODINGS.per_term) * len(weights), ENCODINGS.in_all)
    best = next((name for name in by_strength if sizes[name] <= comfortable), None)
    best = best or min(sizes, key=sizes.__getitem__)
    card = best if card == "auto" else card
    room = room_for_clauses()
    if sizes[card] > room:
        advice = (
            f"--card {best} would fit, with about {sizes[best]:,.0f}"
            if sizes[best] <= room
            else "no encoding would fit; --algorithm core-guided needs none"
        )
        raise UsageError(
            f"the {card} encoding of this instance needs about {sizes[card]:.2g} clauses, "
            f"more than fit in memory; {advice}"
        )
    return card


def room_for_clauses() -> float:
    return available_memory() / _BYTES_PER_CLAUSE


def available_memory() -> int:
    """In bytes, as far as the system tells."""
    memory = 8 << 30
    with contextlib.suppress(AttributeError, ValueError, OSError, ImportError):
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        import resource

        if (limit := resource.getrlimit(resource.RLIMIT_AS)[0]) > 0:
            memory = min(memory, limit)
    return memory
