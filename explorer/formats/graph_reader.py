"""A DIMACS graph as maximum clique.

Variable v says that vertex v is in the clique. Two vertices without an edge exclude each other in
a hard clause, and soft clause v asks for vertex v, at its weight.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from explorer.formats.blocks import decode
from explorer.formats.header import Header
from explorer.formats.limits import MAX_NON_EDGES, located, refusal
from explorer.formats.numbers import parse_amount
from explorer.formats.tokens import Tokens
from explorer.text.plain import counted, quoted
from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import Cost, common_units
from explorer.values.instance import Instance


class GraphReader:
    def __init__(self, name: str, header: Header) -> None:
        self._name, self.header = name, header
        self._edges = bytearray()
        self._weights: dict[int, Cost] = {}

    def feed(self, tokens: Tokens) -> None:
        lasts = np.flatnonzero(tokens.ends_line)
        firsts = np.concatenate([[0], lasts + 1])[:-1]
        is_edge, is_weight = tokens.is_letter(firsts, "e"), tokens.is_letter(firsts, "n")
        malformed = ~(is_edge | is_weight) | (lasts - firsts != 2)
        if malformed.any():
            index = int(firsts[np.argmax(malformed)])
            cause = "a line of a graph must read 'e VERTEX VERTEX' or 'n VERTEX WEIGHT'"
            raise tokens.refusal(index, cause)
        ends = (firsts[is_edge, None] + [1, 2]).ravel()
        self._edges += self._vertices(tokens, ends).astype(np.int32).data
        weighted = firsts[is_weight] + 1
        for vertex, index in zip(self._vertices(tokens, weighted), weighted + 1, strict=True):
            try:
                weight = parse_amount(decode(tokens.word(index)))
            except ValueError as error:
                raise tokens.refusal(index, str(error)) from None
            if self._weights.setdefault(int(vertex), weight) != weight:
                raise tokens.refusal(index, f"vertex {vertex} already has another weight")

    def _vertices(self, tokens: Tokens, indices: Integers) -> Integers:
        vertices, count = tokens.values[indices], self.header.variables
        bad = tokens.odd[indices] | (vertices < 1) | (vertices > count)
        if bad.any():
            index = int(indices[np.argmax(bad)])
            cause = f"{quoted(tokens.word(index))} is not a vertex: they count from 1 to {count}"
            raise tokens.refusal(index, cause)
        return vertices

    def finish(self, names: dict[int, str], **details: Any) -> Instance:
        count = self.header.variables
        edges = np.frombuffer(self._edges, np.int32).reshape(-1, 2) - 1
        self._require_room(count * (count - 1) // 2 - len(edges))
        apart = ~np.tri(count, dtype=np.bool_)
        apart[edges.min(axis=1), edges.max(axis=1)] = False
        non_edges = int(np.count_nonzero(apart))
        self._require_room(non_edges)
        literals = np.empty((non_edges, 2), np.int32)
        filled = 0
        for vertex, row in enumerate(apart, 1):
            others = np.flatnonzero(row)
            literals[filled : filled + len(others), 0] = -vertex
            literals[filled : filled + len(others), 1] = -1 - others
            filled += len(others)
        vertices = range(1, count + 1)
        return Instance(
            count,
            Clauses(literals.ravel(), np.arange(0, 2 * non_edges + 1, 2, dtype=np.int64)),
            Clauses.from_rows(np.arange(1, count + 1)[:, None]),
            *common_units(self._weights.get(vertex, 1) for vertex in vertices),
            names={vertex: str(vertex) for vertex in vertices} | names,
            warnings=self._warnings(len(edges), count * (count - 1) // 2 - non_edges),
            **details,
        )

    def _require_room(self, non_edges: int) -> None:
        if non_edges > MAX_NON_EDGES:
            cause = (
                f"the graph has at least {non_edges:,} pairs of vertices without an edge, "
                f"each a hard clause, which exceeds the limit of {MAX_NON_EDGES:,}"
            )
            raise refusal(self._name, self.header.line, cause)

    def _warnings(self, listed: int, distinct: int) -> tuple[str, ...]:
        declared = self.header.clauses
        if declared in (listed, distinct):  # some files list each edge in both directions
            return ()
        hint = ", perhaps cut short" if listed < declared else ""
        cause = f"{counted(declared, 'edge')} declared, {listed:,} found{hint}"
        return (located(self._name, self.header.line, cause),)
