"""A limit on a sum of literals as clauses: by PySAT if the weights are equal, and else by ours."""

from math import gcd

from pysat.card import CardEnc, EncType

from explorer.engine import encodings
from explorer.engine.encodings.choice import room_for_clauses
from explorer.engine.encodings.circuit import ClauseList
from explorer.modelling.amounts import ModelError
from explorer.modelling.nodes import Count

Terms = list[tuple[int, int]]  # literals with positive weights

_PAIRWISE_LIMIT = 12  # up to here "no two of these" is short, and needs no helper variable
_ENCODINGS = ("bail", "modulo", "warn")  # from the best propagation to the least
_COMFORTABLE = 30  # clauses for each term


def total(terms: Terms) -> int:
    return sum(weight for _, weight in terms)


def negated(terms: Terms) -> Terms:
    return [(-literal, weight) for literal, weight in terms]


def both_limits(count: Count, literals: list[int]) -> list[tuple[Terms, int]]:
    """Its lower and its upper limit, each as an upper one on positive weights."""
    pairs = zip(literals, count.units, strict=True)
    terms = [(literal if units > 0 else -literal, abs(units)) for literal, units in pairs if units]
    lowest = sum(min(0, units) for units in count.units)
    return [(negated(terms), total(terms) + lowest - count.least), (terms, count.most - lowest)]


def at_most(terms: Terms, most: int, top: int) -> tuple[list[list[int]], int]:
    """Clauses whose new variables follow `top`, and the highest of those."""
    if most >= total(terms):
        return [], top
    step = gcd(*(weight for _, weight in terms))
    terms, most = [(literal, weight // step) for literal, weight in terms], most // step
    literals, weights = map(list, zip(*terms, strict=True))
    if max(weights) == 1:
        _require_room(encodings.estimate("modulo", weights, most, False), len(terms))
        pairwise = most == 1 and len(literals) <= _PAIRWISE_LIMIT
        encoding = EncType.pairwise if pairwise else EncType.kmtotalizer
        encoded = CardEnc.atmost(literals, most, top_id=top, encoding=encoding)
        return list(encoded.clauses), max(top, encoded.nv)
    sizes = {name: encodings.estimate(name, weights, most, False) for name in _ENCODINGS}
    name = next((each for each in sizes if sizes[each] <= _COMFORTABLE * len(terms)), "warn")
    _require_room(sizes[name], len(terms))
    sink = ClauseList(top)
    limit = encodings.encode(name, encodings.Circuit(sink), terms, most)(most)
    return sink.clauses + limit, sink.variable_count


def _require_room(clause_count: float, term_count: int) -> None:
    if clause_count > room_for_clauses():
        raise ModelError(
            f"a limit on {term_count:,} formulas needs about {clause_count:.2g} clauses, more than "
            "fit in memory: split it, or use weights with fewer digits"
        )
