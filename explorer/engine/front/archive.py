"""The points in hand, of which none beats another, and what is proven about them."""

from dataclasses import dataclass
from math import inf

import numpy as np

from explorer.engine import prices
from explorer.engine.group_losses import GroupLosses
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.engine.sets.members import Member
from explorer.engine.tuning import FRONT
from explorer.values.clauses import Bools, Integers
from explorer.values.front import Vector
from explorer.values.solution import pack, unpack


@dataclass
class Point:
    packed_values: bytes
    rest: int  # its loss outside the groups
    is_unbeaten: bool = False  # by any solution at all
    is_least: bool = False  # no solution with its vector loses less outside the groups

    @property
    def is_proven(self) -> bool:
        return self.is_unbeaten and self.is_least


class Archive:
    """Its vectors are losses, as in `group_losses.py`. A vector *covers* those nowhere below it."""

    def __init__(self, problem: Problem, losses: GroupLosses, width: int, meter: Meter) -> None:
        self._problem, self._losses, self._meter, self.width = problem, losses, meter, width
        self.points: dict[Vector, Point] = {}
        self._columns: Integers = np.zeros((width, 0), losses.totals.dtype)  # by group
        self._numbers = np.zeros(0, np.int64)  # of each, in the order of arrival
        self.floors: Integers = np.zeros(width, losses.totals.dtype)  # no solution loses less
        self.arrivals = self.proofs = 0
        self.proven_at = -inf  # the work at the latest proof
        self.changed: dict[Vector, None] = {}  # since the last report: new, proven or gone
        self.tied: dict[Vector, None] = {}  # unbeaten, and not known to be the least
        self.covers_all = self.is_full = False  # it covers every solution; it has refused one
        instance = problem.instance
        size = (instance.variable_count + len(instance.soft)) // 8 + 1
        self._room = max(1, min(FRONT.most_points, FRONT.most_bytes // size))

    @property
    def vectors(self) -> Integers:
        return self._columns.T

    @property
    def is_complete(self) -> bool:
        return self.covers_all and not self.tied

    def since(self, arrivals: int) -> list[Vector]:
        """Those in hand that came after so many."""
        return list(map(tuple, self.vectors[self._numbers.searchsorted(arrivals) :].tolist()))

    def values(self, vector: Vector) -> Bools:
        return unpack(self.points[vector].packed_values, self._problem.variable_count)

    def member(self, vector: Vector) -> Member:
        self._meter.charge(prices.evaluation(len(self._problem.soft.literals)))
        return Member.of(self._problem, self.values(vector))

    def offer(self, member: Member) -> Vector:
        """Afterwards its vector is covered, unless the archive is full."""
        losses = self._losses.of(~member.granted)
        vector, rest = tuple(losses[: self.width].tolist()), int(losses[self.width :].sum())
        self._meter.charge(prices.evaluation(len(member.granted) + self._columns.size // 4))
        if point := self.points.get(vector):
            if rest < point.rest:
                self._require(not point.is_proven)
                point.packed_values, point.rest = pack(member.values), rest
                point.is_least = not rest
                self._note(vector)
        elif not (self._columns <= losses[: self.width, None]).all(axis=0).any():
            self._require(not self.covers_all and bool((self.floors <= vector).all()))
            self._add(vector, Point(pack(member.values), rest, is_least=not rest))
        return vector

    def _add(self, vector: Vector, point: Point) -> None:
        column = np.array(vector, self._columns.dtype)[:, None]
        if (is_beaten := (self._columns >= column).all(axis=0)).any():
            for beaten in map(tuple, self.vectors[is_beaten].tolist()):
                self._require(not self.points.pop(beaten).is_unbeaten)
                self.changed[beaten] = None
            self._columns, self._numbers = self._columns[:, ~is_beaten], self._numbers[~is_beaten]
        if len(self.points) >= self._room:
            self.is_full = True
            return
        self._columns = np.concatenate([self._columns, column], axis=1)
        self._numbers = np.append(self._numbers, self.arrivals)
        self.points[vector], self.changed[vector] = point, None
        self.arrivals += 1

    def prove_unbeaten(self, vector: Vector) -> None:
        """No solution beats it but those that are covered. If one does, it is not in hand."""
        if (point := self.points.get(vector)) and not point.is_unbeaten:
            point.is_unbeaten = True
            self.proofs, self.proven_at = self.proofs + 1, self._meter.work
            self._note(vector)

    def prove_least(self, vector: Vector) -> None:
        self.points[vector].is_least = True
        self._note(vector)

    def prove_all_covered(self) -> None:
        if not self.is_full:
            self.covers_all = True
            for vector in self.points:
                self.prove_unbeaten(vector)

    def _note(self, vector: Vector) -> None:
        point = self.points[vector]
        self.changed[vector] = None
        if point.is_unbeaten and not point.is_least:
            self.tied[vector] = None
        else:
            self.tied.pop(vector, None)

    @staticmethod
    def _require(is_consistent: bool) -> None:
        if not is_consistent:
            raise RuntimeError("internal error: a solution beats a point that was proven")
