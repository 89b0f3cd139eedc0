"""Stepping, comparing, steering and asking why, on instances whose answers are known."""

from decimal import Decimal

import pytest

import explorer
from explorer.engine.events import (
    BoundRaised,
    CoreFound,
    InHand,
    SetImproved,
    SpreadImproved,
    Working,
)
from explorer.exploration import Exploration, Mode, Pin, find_clauses, find_variables
from explorer.text.clause_names import clause_text
from explorer.values.errors import UsageError
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.settings import Settings
from explorer.values.solution import DiverseSet
from explorer.worker import Failed
from tests.exploration.support import (
    costs,
    dearest_picnic,
    free_choices,
    picnic,
    scripted_worker,
    settled,
    use_worker,
)
from tests.waiting import PATIENCE


def test_rows_have_rank_cost_gap_count_and_distance(exploration):
    assert [
        (row.rank, row.solution.cost, exploration.gap(row), row.falsified_count, row.distance)
        for row in exploration.rows
    ] == [(1, 7, 0, 3, None), (2, 8, 1, 2, 3), (3, 10, 3, 3, 1), (4, 13, 6, 4, 1)]
    assert exploration.verdict == "Optimum 7, proven and unique. No more solutions exist: 4 in all."
    assert exploration.listing.answer.bounds[-1][1:] == (13, 13)


def test_ties_are_counted_exactly_only_once_all_are_listed(inline):
    with Exploration(Instance.from_lists([[-1, -2]], [[1], [2], [3]], [1, 1, 0]), first=2) as tied:
        assert settled(tied).verdict == "Optimum 1, proven: at least 2 solutions tie."
        tied.more(3)
        assert settled(tied).verdict == "Optimum 1, proven: 4 solutions tie."


def test_stepping_past_the_end_finds_and_selects_one_more(inline):
    with Exploration(picnic(), first=1) as exploration:
        settled(exploration).step()
        assert costs(exploration) == [7, 8]
        assert exploration.selected.rank == 2


def test_keep_going_runs_until_stopped(inline):
    with Exploration(free_choices(40)) as exploration:
        exploration.keep_going()
        while len(exploration.rows) < 50:
            exploration.poll()
        assert exploration.busy
        exploration.stop()
        count = len(exploration.rows)
        assert exploration.status.endswith("stopped")
        exploration.more(2)
        assert len(costs(exploration)) == count + 2


def test_a_pending_proof_shows_candidate_and_bounds_as_unproven(monkeypatch):
    def script(request):
        return [
            BoundRaised(2),
            InHand((dearest_picnic(request.instance),)),
            Working("finding cores"),
        ]

    use_worker(monkeypatch, scripted_worker(script))
    with Exploration(picnic()) as exploration:
        assert not exploration.wait(0.01)
        assert exploration.verdict == "Best so far: cost 13, unproven. The optimum is at least 2."
        assert "searching: finding cores" in exploration.status
        assert exploration.gap(exploration.selected) == 0
        assert exploration.export_text().endswith(
            "c lower bound 2 on the optimum\nc rank 1 cost 13 unproven\nv -1 -2 -3 -4\n"
        )


def test_a_solution_without_wishes_is_not_called_unique():
    with Exploration(explorer.Instance.from_lists([[1, 2]], [], [])) as exploration:
        assert exploration.wait(PATIENCE)
        assert exploration.verdict.startswith("Optimum 0, proven. Without wishes, all solutions")


def test_a_diverse_set_pauses_when_its_time_is_up(monkeypatch):
    def script(request):
        return [SetImproved(DiverseSet((dearest_picnic(request.instance),), 0, 11, 13, False))]

    use_worker(monkeypatch, scripted_worker(script))
    monkeypatch.setattr("explorer.exploration.listing_kinds.SetListing.deadline", 0.01)
    with Exploration(picnic(), mode=Mode("diverse", 2)) as exploration:
        assert exploration.wait(PATIENCE)
        assert "time is up" in exploration.status
        assert exploration.verdict.startswith("Best set so far, unproven: 1 of 2")
        assert exploration.coverage.describe() == "coverage 0 of 13, bound 11, unproven"
        exploration.keep_going()
        assert not exploration.wait(0.05)


@pytest.mark.parametrize("falls", [False, True])
def test_a_set_gets_more_time_while_its_cost_falls(falls):
    with Exploration(picnic(), mode=Mode("spread", 2)) as exploration:
        listing, dear = exploration.listing, dearest_picnic(picnic())
    listing.deadline, listing.earlier_seconds = 10, 9
    for solution in (dear, explorer.solve(picnic()).solution if falls else dear):
        listing.answer.take(SpreadImproved(Spread((solution,), provisional=True)))
        listing.show_answer()
    assert listing.deadline == (14 if falls else 10)


def test_a_restarted_diverse_search_loses_neither_set_nor_bound(monkeypatch):
    bounds = iter([11, 13])

    def script(request):
        member = dearest_picnic(request.instance)
        return [SetImproved(DiverseSet((member,), 0, next(bounds), 13, False)), Failed("gone")]

    use_worker(monkeypatch, scripted_worker(script))
    with Exploration(picnic(), mode=Mode("diverse", 2)) as exploration:
        exploration.wait()
        exploration.more()
        exploration.wait()
        assert (len(exploration.rows), exploration.coverage.upper_bound) == (1, 11)
    assert next(bounds, None) is None


def test_diverse_members_have_private_clauses(exploration):
    exploration.switch(Mode("diverse", 3))
    assert costs(exploration) == [7, 8]
    assert [exploration.private(row).numbers.tolist() for row in exploration.rows] == [[1], [2, 3]]
    assert exploration.coverage.describe() == "coverage 11 of 13, bound 11, proven"
    assert exploration.verdict.startswith("Fewer than 3 are enough")


def test_an_algorithm_for_one_mode_does_not_break_the_others(inline):
    with Exploration(picnic(), Settings(algorithm="greedy")) as exploration:
        assert costs(exploration) == [7, 8, 10, 13]


def test_the_trace_is_kept_on_request(exploration):
    assert not exploration.listing.trace
    with Exploration(picnic(), Settings(trace=True)) as traced:
        assert any(isinstance(event, CoreFound) for event in settled(traced).listing.trace)


def test_a_comparison_explains_the_difference_in_cost(exploration):
    comparison = exploration.compare(*exploration.pair)
    shares = comparison.only_a, comparison.only_b, comparison.both
    assert [(each.numbers.tolist(), each.weight) for each in shares] == [
        ([2, 3], 5),
        ([1], 6),
        ([4], 2),
    ]
    assert comparison.flipped.tolist() == [1, 2, 3]
    assert comparison.describe() == "B costs 1 more than A: it gives up 6 and wins back 5."


def test_a_marked_row_is_compared_by_the_weights_in_view(exploration):
    exploration.mark(exploration.rows[0])
    exploration.reweigh(2, "4.5")
    comparison = exploration.compare(*settled(exploration).pair)
    assert (comparison.cost_a, comparison.cost_b) == (Decimal("8.5"), 8)
    assert "current weights" in comparison.describe()


def test_the_matrix_counts_what_does_not_vary(exploration):
    exploration.limit(1)
    matrix = settled(exploration).matrix
    assert matrix.describe() == "Soft clauses: 3 varying, 1 always falsified, 0 never"
    assert [matrix.is_marked(column, 1) for column in (0, 1)] == [False, True]


def test_a_conflict_names_only_the_pins_at_fault(exploration):
    exploration.pin_clause(4, satisfied=False)
    exploration.pin_variable("tea")
    exploration.pin_clause(3)
    assert settled(exploration).conflict == (Pin("clause", 3, True), Pin("variable", 1, True))
    assert exploration.verdict.endswith("together: satisfy #3 Pink wants cake; tea = true.")
    exploration.undo()
    assert (costs(exploration), exploration.conflict) == ([7], None)


@pytest.mark.parametrize("mode", [Mode(), Mode("stepwise"), Mode("diverse", 2)])
def test_unsatisfiable_hard_clauses_are_not_blamed_on_pins(inline, mode):
    with Exploration(Instance.from_lists([[1], [-1]], [[2]], [1]), mode=mode) as exploration:
        exploration.pin_clause(1)
        assert settled(exploration).verdict == "No solution: the hard clauses are unsatisfiable."


def test_why_gives_price_exchange_and_obstacles(exploration):
    why = exploration.why(3)
    settled(exploration)
    assert why.describe_question() == "Why does solution 1 falsify #3 Pink wants cake?"
    assert "costs 8, which is 1 more" in why.describe_answer()
    assert (why.exchange.only_b.numbers.tolist(), why.obstacles.tolist()) == ([1], [1])


def test_why_tells_hard_clauses_from_pins(exploration):
    exploration.pin_variable("tea")
    rain = settled(exploration).why(4)
    cake = settled(exploration).why(3)
    settled(exploration)
    assert rain.describe_answer().startswith("The hard clauses alone forbid it")
    assert cake.describe_answer() == "No solution can satisfy it under these pins: tea = true."


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda e: e.pin_clause(5), "no soft clause 5"),
        (lambda e: e.pin_variable(0), "no variable 0"),
        (lambda e: e.pin_variable("milk"), "no variable named 'milk'"),
        (lambda e: e.reweigh(1, "nan"), "not a number"),
        (lambda e: e.reweigh(1, "1e999999"), "100 digits"),
        (lambda e: e.why(9), "no soft clause 9"),
        (lambda e: e.limit("-3"), "within takes"),
        (lambda e: e.more(0), "at least 1"),
        (lambda e: e.switch(Mode("diverse", 0)), "k must be"),
        (lambda e: e.export_text("starred"), "no solution is starred"),
        (lambda e: e.export_text("all", "pdf"), "the format must be"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(exploration, mistake, cause):
    with pytest.raises(UsageError, match=cause):
        mistake(exploration)
    assert (costs(exploration), exploration.can_undo) == ([7, 8, 10, 13], False)


@pytest.mark.parametrize(
    ("text", "clauses", "variables"),
    [
        ("", [1, 2, 3, 4], [1, 2, 3, 4]),
        ("BLUE", [2], []),
        ("c", [2, 3], [2, 3]),
        ("wants cake", [3], []),
        ("4", [4], [4]),
        ("#2", [2], []),
        ("x1", [1], [1]),
        ("99999999999999999999 (", [], []),
    ],
)
def test_search(text, clauses, variables):
    assert list(find_clauses(picnic(), text)) == clauses
    assert list(find_variables(picnic(), text)) == variables


def test_long_and_empty_clauses_in_words():
    instance = Instance.from_lists([], [[], [1, -2, 3, 4]], [1, 1])
    assert clause_text(instance, 1) == "empty clause"
    assert clause_text(instance, 2, most=2) == "x1 or not x2 or 2 more"
    assert list(find_clauses(instance, "x1")) == [2]
