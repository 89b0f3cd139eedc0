"""What a cell shows that ends in `explorer.solve(...)`."""

from dataclasses import replace

import explorer
from explorer.api import Outcome
from tests.notebook.cases import MARKUP, two_days


def test_an_optimum_shows_itself_and_a_time_limit_is_told():
    outcome = explorer.solve(two_days())
    assert outcome._repr_html_() == outcome.solution._repr_html_()
    early = Outcome(replace(outcome.solution, proven=False), 2, False)._repr_html_()
    assert "may be a better solution. None costs less than 2." in early
    assert "Solution of cost 3" in early
    assert "One may still exist.</p>" in Outcome(None, None, False)._repr_html_()


def test_without_a_solution_the_cause_or_the_next_step_is_named():
    model = two_days(MARKUP)
    page = explorer.solve(model, assume=[f"not {MARKUP} on Tue: early"])._repr_html_()
    assert "on Tue: early" in page
    assert MARKUP not in page
    page = explorer.solve(model, caps={"requests": 0, "health": 0})._repr_html_()
    assert "the least that health can cost is 3" in page
    both = model.variable("both")
    model.require(both & ~both, "Never")
    page = explorer.solve(model)._repr_html_()
    assert "There is no solution." in page
    assert "explorer.explain" in page
