"""Each kind of question, asked at random and checked against all solutions after every event."""

from dataclasses import replace
from itertools import combinations, islice
from math import inf

import numpy as np

from explorer.engine import events, requests
from explorer.engine.start import job_count, start_search
from explorer.values.findings import State
from explorer.values.restriction import Restriction
from explorer.values.settings import DIVERSE_ALGORITHMS, TOP_K_ALGORITHMS, Settings
from explorer.values.solution import pack
from explorer.values.within import Within
from explorer.worker.answer import Answer
from tests.swarm import trade_offs
from tests.swarm.formulas import all_solutions, draw_formula, own_count

_EVENTS_FOR_A_SET = 250  # its strategies may have no proof among them
_MOST_KINDS = 26  # of solutions, among which every set is tried


class Question:
    def __init__(self, rng, on_event, over_chance=0.4, has_groups=False):
        self.rng, self.on_event = rng, on_event
        instance, has_caps = draw_formula(rng), rng.random() < 0.2 + 0.2 * has_groups
        if has_groups or has_caps:
            instance = trade_offs.with_groups(rng, instance)
        if has_caps:
            instance = trade_offs.with_caps(rng, instance)
        variables = range(1, own_count(instance) + 1)
        over = rng.sample(variables, rng.randint(1, min(7, len(variables))))
        self.over = sorted(over) if rng.random() < over_chance else None
        self.instance = Restriction(over=self.over).of(instance)
        self.values, self.falsified, self.costs = trade_offs.allowed_solutions(instance)
        self.within = rng.choice([None, None, *map(Within.parse, ["0", "3", "25", "40%"])])
        self.optimum = self.limit = min(self.costs, default=None)
        if self.costs:
            widest = max(self.costs)
            self.limit = (
                self.within.limit(self.optimum, instance.decimals) if self.within else widest
            )
        self.kinds = {}  # the least cost of each that counts as different, within the limit
        for row in zip(self.values, self.falsified, self.costs, strict=True):
            if row[2] <= self.limit:
                key = self._key(*row[:2])
                self.kinds[key] = min(row[2], self.kinds.get(key, row[2]))
        solver = rng.choice(["auto"] * 9 + ["glucose4", "cadical195", "minisat22"])
        self.settings = Settings("auto", solver, rng.randint(0, 2), jobs=rng.choice([1, 1, 1, 2]))
        self.hints = tuple(
            pack(np.array([rng.random() < 0.5 for _ in range(instance.variable_count)]))
            for _ in range(rng.choice([0, 0, 3]))
        )

    def _key(self, values, falsified):
        bits = falsified if self.over is None else values[np.array(self.over) - 1]
        return int.from_bytes(np.packbits(bits).tobytes())

    def key_of(self, solution):
        """Also checks that it is a solution, and costs what it says."""
        (row,) = np.flatnonzero((self.values == solution.values).all(axis=1))
        assert solution.units == self.costs[row]
        return self._key(self.values[row], self.falsified[row])

    def with_any(self, algorithms):
        algorithm = self.rng.choice(["auto"] * len(algorithms) + list(algorithms))
        return replace(self.settings, algorithm=algorithm)

    def events(self, request, wanted=1):
        """A second job, if there is one, takes its turns in this process."""
        lead, *others = (start_search(request, job) for job in range(job_count(request)))
        lead.wanted, streams = self.rng.choice([1, wanted]), [each.events() for each in others]
        for event in lead.events():
            self.on_event()
            if isinstance(event, events.Waiting):
                if lead.wanted >= wanted:
                    return
                lead.wanted = min(wanted, lead.wanted + self.rng.choice([1, 1, 9]))
            for other, stream in zip(others, streams, strict=True):
                if isinstance(event, events.Working):
                    other.wanted = lead.wanted
                    for _ in islice(stream, 5):
                        self.on_event()
                    for source, target in ((other, lead), (lead, other)):
                        if (findings := source.export_findings()) is not None:
                            target.import_findings(findings)
            yield event


def _check_list(question, request, wanted, distance=1):
    left, listed, amount = dict(question.kinds), [], question.instance.amount
    for event in question.events(request, wanted):
        if isinstance(event, events.SolutionProven):
            key = question.key_of(event.solution)
            assert left.get(key) == event.solution.units == min(left.values())
            left = {
                each: cost for each, cost in left.items() if (each ^ key).bit_count() >= distance
            }
            listed.append(event.solution)
        elif isinstance(event, events.BoundRaised) and left:
            assert event.cost <= amount(min(left.values()))
        elif isinstance(event, events.Exhausted):
            assert not left
            assert (event.reason == "unsatisfiable") == (not question.costs)
            return
    assert len(listed) == wanted


def top_k(rng, on_event):
    question, distance = Question(rng, on_event), rng.choice([1, 1, 1, 1, 2, 3])
    request = requests.TopKRequest(
        question.instance,
        question.with_any(TOP_K_ALGORITHMS),
        distance,
        question.within,
        hints=question.hints,
        unproven=rng.random() < 0.3,
    )
    _check_list(question, request, rng.choice([2, 5, 12, 40]), distance)


def solve(rng, on_event):
    question = Question(rng, on_event, over_chance=0)
    settings = question.with_any(TOP_K_ALGORITHMS)
    _check_list(question, requests.OptimumRequest(question.instance, settings, question.hints), 1)


def backbone(rng, on_event):
    question = Question(rng, on_event)
    within, shared = question.within or Within.parse("1e99"), None
    allowed = np.array([cost <= question.limit for cost in question.costs], bool)
    asked = question.instance, question.settings, within
    for event in question.events(requests.BackboneRequest(*asked, hints=question.hints)):
        if isinstance(event, events.BackboneGrew) and question.costs:
            shared = event.known
            for states, table in (
                (shared.variable_states, question.values),
                (shared.clause_states, ~question.falsified),
            ):
                rows = table[allowed]
                right = np.select(
                    [rows.all(0), ~rows.any(0)], [State.TRUE, State.FALSE], State.OPEN
                )
                is_asked = np.ones(len(states), bool)
                if table is question.values and question.over:
                    is_asked = np.isin(np.arange(len(states)) + 1, question.over)
                is_said = is_asked & shared.proven | (states != State.UNKNOWN)
                assert (states == right)[is_said].all()
    assert not question.costs or (shared.proven, shared.optimum) == (
        True,
        question.instance.amount(question.optimum),
    )


def _question_of_few(rng, on_event, over_chance):
    while len((question := Question(rng, on_event, over_chance)).kinds) > _MOST_KINDS:
        pass
    return question


def spread(rng, on_event):
    question, k = _question_of_few(rng, on_event, 0.4), rng.randint(1, 4)
    kinds = question.kinds

    def distance(keys):
        return min(((a ^ b).bit_count() for a, b in combinations(keys, 2)), default=0)

    sets = combinations(kinds, min(k, len(kinds)))
    best = max(
        (distance(each) for each in sets if question.optimum in map(kinds.get, each)), default=0
    )
    asked = question.instance, k, question.settings, question.within
    found = question.events(requests.SpreadRequest(*asked, hints=question.hints))
    for event in islice(found, _EVENTS_FOR_A_SET):
        if isinstance(event, events.SpreadImproved) and not (apart := event.best).provisional:
            keys = list(map(question.key_of, apart.solutions))
            assert all(each.units <= question.limit for each in apart.solutions)
            assert len(set(keys)) == len(keys)
            assert apart.distance == distance(keys)
            assert not keys or apart.solutions[0].units == question.optimum
            assert len(keys) < min(k, len(kinds)) or apart.distance <= best <= apart.upper_bound
            assert not apart.proven or (len(keys), apart.distance) == (min(k, len(kinds)), best)


def _coverage(question, keys):
    count, units = len(question.instance.soft), question.instance.units.tolist()
    shifts = [-count % 8 + count - 1 - index for index in range(count)]
    return sum(
        abs(weight)
        for weight, shift in zip(units, shifts, strict=True)
        if any(key >> shift & 1 == (weight < 0) for key in keys)
    )


def diverse(rng, on_event):
    question, k = _question_of_few(rng, on_event, 0), rng.randint(1, 3)
    amount, sets = (
        question.instance.amount,
        combinations(question.kinds, min(k, len(question.kinds))),
    )
    best = amount(max(_coverage(question, each) for each in sets))
    asked = question.instance, k, question.with_any(DIVERSE_ALGORITHMS), question.within
    request = requests.DiverseRequest(*asked, hints=question.hints, unproven=rng.random() < 0.3)
    for event in islice(question.events(request), _EVENTS_FOR_A_SET):
        if isinstance(event, events.SetImproved) and not (team := event.best).provisional:
            keys = list(map(question.key_of, team.solutions))
            assert len(keys) <= k
            assert question.kinds.keys() >= set(keys)
            assert team.coverage == amount(_coverage(question, keys)) <= best <= team.upper_bound
            assert not team.proven or (team.coverage, bool(keys)) == (best, bool(question.kinds))


def stepwise(rng, on_event):
    question, keys = _question_of_few(rng, on_event, 0), []
    asked = question.instance, question.settings, question.within
    for event in question.events(requests.StepwiseRequest(*asked, hints=question.hints), 4):
        if isinstance(event, events.StepFound):
            merits = {
                key: (_coverage(question, [*keys, key]), -cost)
                for key, cost in question.kinds.items()
            }
            keys.append(question.key_of(event.solution))
            assert merits[keys[-1]] == max(merits.values())
        elif isinstance(event, events.Exhausted):
            assert _coverage(question, keys) == _coverage(question, question.kinds)


def front(rng, on_event):
    costs = {}
    while len(costs) < 2:
        question = Question(rng, on_event, 0.1, has_groups=True)
        costs = trade_offs.costs_by_group(question.instance, question.falsified)
    groups = tuple(rng.sample([*costs], rng.randint(2, min(4, len(costs)))))
    right = trade_offs.front_of(zip(*map(costs.get, groups), strict=True), question.costs)
    answer = Answer()
    for most_events in (rng.choice([0, 0, 5, 40]), None):  # the second run resumes the first
        asked = question.instance, groups, question.settings, answer.front(groups).solutions
        request = requests.FrontRequest(*asked, hints=question.hints)
        for event in islice(question.events(request), most_events):
            answer.take(event)
            if isinstance(event, events.FrontChanged):
                points = answer.front_points
                for vector, solution in event.points.items():
                    assert tuple(map(solution.costs.get, groups)) == tuple(
                        map(question.instance.amount, vector)
                    )
                    assert not any(trade_offs.beats(vector, each) for each in points)
                    assert not any(trade_offs.beats(each, vector) for each in points)
                    if solution.proven:
                        question.key_of(solution)
                        assert right[vector] == solution.units
    found = answer.front(groups)
    assert found.proven != found.is_full or (found.is_full and question.instance.first)
    if found.proven:
        assert answer.front_points.keys() == right.keys()
        assert all(each.proven for each in found.solutions)


def blame(rng, on_event):
    question, answer = Question(rng, on_event, 0, has_groups=True), Answer()
    instance = trade_offs.with_caps(rng, question.instance, chance=1)
    values, falsified, _ = all_solutions(instance)
    chosen = rng.sample(
        range(1, own_count(instance) + 1), min(own_count(instance), rng.randint(0, 3))
    )
    instance = Restriction([rng.choice([-1, 1]) * each for each in chosen]).of(instance)

    def rows(caps, literals=instance.assumed):
        kept = trade_offs.keep_to(instance, falsified, caps)
        for literal in literals:
            kept &= values[:, abs(literal) - 1] == (literal > 0)
        return falsified[kept]

    for event in question.events(requests.ConflictRequest.among_assumptions(instance, Settings())):
        answer.take(event)
    assert (answer.conflict.groups is None) == bool(len(rows(instance.caps)))
    if answer.conflict.groups is not None:
        blamed, literals = answer.cap_conflict, set(answer.conflict_among(instance.assumed))
        caps = set(blamed.caps if blamed else ())
        assert not len(rows(caps, literals))
        assert all(len(rows(caps, literals - {each})) for each in literals)
        for cap in caps:
            least = min(trade_offs.costs_by_group(instance, rows(caps - {cap}))[cap.group])
            assert cap.most < blamed.least[cap.group] <= instance.amount(least)
            assert instance.amount(least) <= blamed.in_hand.get(cap.group, inf)


QUESTIONS = [*[top_k] * 12, solve, solve, backbone, stepwise, blame, *[spread, diverse, front] * 3]
