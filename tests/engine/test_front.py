"""Fronts beyond the swarm's size, their boxes, and their bound on memory."""

import random
from itertools import product

import numpy as np
import pytest

import explorer
from explorer.engine import tuning
from explorer.engine.front import search
from explorer.engine.front.open_boxes import OpenBoxes
from explorer.engine.portfolio import Meter
from tests.swarm.trade_offs import front_of


def _covers(vector, other):
    return all(a <= b for a, b in zip(vector, other, strict=True))


@pytest.mark.parametrize("width", [2, 3, 4])
def test_the_boxes_have_just_what_is_not_covered(width):
    rng, grid = random.Random(width), list(product(range(5), repeat=width))
    for _ in range(10):
        points, corners = rng.sample(grid, rng.randint(1, 8)), []
        boxes, zeros = OpenBoxes(np.full(width, 4), Meter()), np.zeros(width, int)
        for point in points:
            boxes.cover(point)
        while corner := boxes.largest(zeros, zeros, zeros + 4):
            corners.append(corner)
            boxes.close(corner)
        assert len(corners) == len(boxes)  # so none lies inside another
        for vector in grid:
            is_covered = any(_covers(point, vector) for point in points)
            assert is_covered != any(_covers(vector, corner) for corner in corners)


@pytest.mark.parametrize("strategies", [search.STRATEGIES, ["boxes"], ["descending"]])
def test_a_knapsack_with_three_profits(strategies, monkeypatch):
    monkeypatch.setattr(search, "STRATEGIES", strategies)
    sizes, *profits = np.random.default_rng(1).integers(1, 12, (4, 14)).tolist()
    model = explorer.Model()
    items = [model.variable(f"item {number}") for number in range(14)]
    model.require(sum(map(lambda size, item: size * item, sizes, items)) <= 30)
    for group, own in zip("abc", profits, strict=True):
        model.maximize(sum(map(lambda gain, item: gain * item, own, items)), group=group)
    choices = np.array(list(product((0, 1), repeat=14)))
    vectors = (-choices[choices @ sizes <= 30] @ np.transpose(profits)).tolist()
    front = explorer.pareto(model)
    assert front.proven
    assert list(front.points) == list(front_of(map(tuple, vectors), map(sum, vectors)))


@pytest.mark.parametrize(("limit", "value"), [("most_points", 50), ("most_bytes", 50 * 8)])
def test_a_front_of_a_million_points_ends_when_it_is_full(limit, value, monkeypatch):
    monkeypatch.setattr(tuning.FRONT, limit, value)
    model = explorer.Model()
    for place in range(20):
        bit = model.variable(f"bit {place}")
        model.wish(bit, 1 << place, group="on")
        model.wish(~bit, 1 << place, group="off")
    front = explorer.pareto(model)
    assert (len(front.points), front.is_full, front.proven) == (50, True, False)
    assert (front.points[0][0], front.points[-1][0]) == (0, (1 << 20) - 1)  # both ends
