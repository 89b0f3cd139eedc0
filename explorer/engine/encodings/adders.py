"""`warn`: a tree of binary adders. The smallest encoding, and the one that propagates least.

Warners, Information Processing Letters 68(2), 1998.
"""

from itertools import combinations, product, zip_longest

from explorer.engine.encodings.circuit import Circuit, Sum, Terms, fold

Binary = list[int]  # lowest bit first; 0 stands for a bit that is always false


def encode(circuit: Circuit, terms: Terms, cap: int) -> Sum:
    return bounded(add_up(circuit, terms))


def add_up(circuit: Circuit, terms: Terms) -> Binary:
    numbers = [
        [literal * (weight >> bit & 1) for bit in range(weight.bit_length())]
        for literal, weight in terms
    ]
    return fold(numbers, lambda first, second: add(circuit, first, second))


def bounded(total: Binary) -> Sum:
    return lambda bound: _at_most(total, bound)


def add(circuit: Circuit, first: Binary, second: Binary) -> Binary:
    total, carry = [], 0
    for pair in zip_longest(first, second, fillvalue=0):
        bits = [bit for bit in (*pair, carry) if bit]
        if len(bits) < 2:
            total.append(sum(bits))
            carry = 0
        else:
            total.append(_parity(circuit, bits))
            carry = _two_of(circuit, bits)
    return [*total, carry] if carry else total


def _parity(circuit: Circuit, bits: list[int]) -> int:
    output = circuit.new_variable()
    for values in product([False, True], repeat=len(bits)):
        otherwise = [-bit if value else bit for bit, value in zip(bits, values, strict=True)]
        if sum(values) % 2:
            circuit.add([*otherwise, output])
        elif circuit.both_ways:
            circuit.add([*otherwise, -output])
    return output


def _two_of(circuit: Circuit, bits: list[int]) -> int:
    output = circuit.new_variable()
    for first, second in combinations(bits, 2):
        circuit.add([-first, -second, output])
    if circuit.both_ways:
        for all_but_one in combinations(bits, len(bits) - 1):
            circuit.add([*all_but_one, -output])
    return output


def _at_most(total: Binary, bound: int) -> list[list[int]]:
    """No bit may be 1 where the bound has 0, if the bound's higher 1s are all matched."""
    if bound >> len(total):
        return []
    clauses, matched = [], list[int]()
    for position, bit in reversed(list(enumerate(total))):
        if not bound >> position & 1:
            clauses += [[*matched, -bit]] if bit else []
        elif bit:
            matched.append(-bit)
        else:
            break
    return clauses
