"""The best set among all solutions within the limit, where those are few enough to list."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Slot, Steps, limited
from explorer.engine.sets.members import Member
from explorer.engine.spread.search import SpreadSearch
from explorer.engine.spread.team import Team
from explorer.engine.tuning import PATIENCE, SHARE, SPREAD
from explorer.values.solution import unpack


def slots(search: SpreadSearch) -> Iterator[Slot]:
    """Where solutions are few, listing them settles everything. Elsewhere it is soon a waste."""
    if not search.job:
        start, patience = partial(_list_all, search), PATIENCE.long
        slot = Slot(
            "listing all solutions", start, SHARE.specialist, patience=patience, essential=True
        )
        yield slot.only_if(lambda: search.optimum.is_settled)


def _list_all(search: SpreadSearch) -> Steps[None]:
    team, problem, width = search.team, search.problem, search.problem.variable_count
    most = min(SPREAD.listed_up_to, SPREAD.bits_up_to // (width + len(problem.soft) + 1))
    for count in (team.k, max(most, team.k + 1)):
        listed, is_all = yield from search.optimum.list_on(count)
        if is_all or count == team.k:
            members = [Member.of(problem, unpack(each.packed_values, width)) for each in listed]
            search.take(members[: team.k])
        if members and (is_all or team.k == 1):
            yield from _choose(team, members, search.meter)
            return


def _choose(team: Team, everything: list[Member], meter: Meter) -> Steps[None]:
    """`everything` is in order of cost. A set at a distance is a clique in the graph of those."""
    if len(everything) <= team.k or team.k == 1:
        team.offer(everything)
    else:
        graph = _Graph(team, everything, meter)
        while clique := (
            yield from _first(graph.cliques(team.distance + 1 if team.is_full else 1))
        ):
            team.offer(clique)
        team.refuted = team.distance + 1
        yield from limited(graph.break_ties(), meter, SPREAD.tie_breaking)
    team.refuted, team.is_final = team.distance + 1, True
    yield None


def _first(cliques: Iterator[list[Member] | None]) -> Steps[list[Member] | None]:
    for clique in cliques:
        if clique:
            return clique
        yield None
    return None


class _Graph:
    def __init__(self, team: Team, everything: list[Member], meter: Meter) -> None:
        self._team, self._everything, self._meter = team, everything, meter
        bits = np.array([each.granted[team.problem.telling] for each in everything])
        bits = bits[:, (bits != bits[0]).any(axis=0)].astype(np.float32)
        shared = bits @ bits.T
        self._distances = (shared.diagonal()[:, None] + shared.diagonal() - 2 * shared).astype(int)
        meter.charge(prices.ELEMENT_SCANNED, shared.size * (3 + bits.shape[1] / 100))

    def cliques(self, least: int) -> Iterator[list[Member] | None]:
        """Each with an optimum, and None after each slice of work."""
        everything, k = self._everything, self._team.k
        rows = np.packbits(self._distances >= least, axis=1, bitorder="little")
        far = [int.from_bytes(row.tobytes(), "little") for row in rows]
        self._meter.charge(prices.ELEMENT_SCANNED, self._distances.size)
        chosen: list[int] = []
        options, nodes = [(1 << len(everything)) - 1], 0
        while options:
            left = options[-1]
            vertex = (left & -left).bit_length() - 1
            # The cheapest come first, so a set with an optimum starts with one.
            if left.bit_count() < k - len(chosen) or (
                not chosen and everything[vertex].loss > everything[0].loss
            ):
                options.pop()
                del chosen[-1:]
                continue
            options[-1] = left = left & (left - 1)
            if len(chosen) + 1 == k:
                yield [everything[each] for each in (*chosen, vertex)]
            else:
                chosen.append(vertex)
                options.append(left & far[vertex])
            if not (nodes := nodes + 1) % SPREAD.nodes:
                self._meter.charge(prices.CLIQUE_NODE, SPREAD.nodes)
                yield None

    def break_ties(self) -> Steps[None]:
        team, best = self._team, (0, 0)
        places = {member: place for place, member in enumerate(self._everything)}
        for clique in self.cliques(team.distance):
            if clique is None:
                yield None
                continue
            indices = [places[member] for member in clique]
            self._meter.charge(prices.SLICE)
            merit = (
                int(self._distances[np.ix_(indices, indices)].sum()),
                -sum(each.loss for each in clique),
            )
            if merit > best:
                best = merit
                team.offer(clique)
