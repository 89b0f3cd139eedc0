"""Helpers that are in the file are other solvers' variables like any other."""

import explorer
from tests.formats.test_saved_sums import KEPT


def test_a_wrong_or_missing_helper_is_a_fault(check):
    instance = explorer.load(KEPT)
    values = explorer.solve(instance).solution.values
    right = [number if value else -number for number, value in enumerate(values, 1)]
    lines = right, [*right[:-1], -right[-1]], right[:6]
    verdicts = [check(instance, f"s SATISFIABLE / v {' '.join(map(str, each))}") for each in lines]
    assert [each.status for each in verdicts] == ["correct", "incorrect", "incorrect"]
