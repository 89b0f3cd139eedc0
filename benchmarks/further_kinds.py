"""Five kinds of models that the engine was not tuned on, for `everyday.py`. The data are made up.

A kind states rules and wishes to `p`. Each compares a sum of (factor, variable) with a bound.
"""

from itertools import combinations


def count(variables):
    return [(1, each) for each in variables]


def frequencies(p, rng):
    """Neighbouring masts need different channels, and had better not have adjacent ones."""
    masts, channels = {mast: complex(rng.random(), rng.random()) for mast in range(16)}, range(7)
    uses = p.variables("mast {} uses {}", masts, channels)
    for mast in masts:
        p.rule(count(uses[mast, channel] for channel in channels), "=", 1)
        p.wish(count([uses[mast, rng.choice(channels)]]), ">=", 1, rng.randint(5, 20))
    for one, other in combinations(masts, 2):
        if abs(masts[one] - masts[other]) < 0.35:
            weight = rng.randint(1, 9)
            for channel in channels:
                p.rule(count([uses[one, channel], uses[other, channel]]), "<=", 1)
                beside = [uses[other, each] for each in channels if abs(each - channel) == 1]
                p.wish(count([uses[one, channel], *beside]), "<=", 1, weight)


def reviewers(p, rng):
    """Three for each paper, of whom one is senior, with even loads and enough knowledge."""
    papers, people = range(18), range(12)
    reads = p.variables("reviewer {} reads {}", people, papers)
    for paper in papers:
        p.rule(count(reads[each, paper] for each in people), "=", 3)
        p.rule(count(reads[each, paper] for each in people[:4]), ">=", 1)
        p.wish([(rng.randint(0, 5), reads[each, paper]) for each in people], ">=", 10, 15)
    for person in people:
        p.rule(count(reads[person, paper] for paper in papers), "<=", 6)
        p.wish(count(reads[person, paper] for paper in papers), "<=", 4, rng.randint(3, 12))
    for each in reads.values():
        p.wish(count([each]), "<=", 0, rng.randint(1, 12))


def stations(p, rng):
    """Within a budget, as many people as can be are to have one station near, or better two."""
    sites = {site: complex(rng.random(), rng.random()) for site in range(45)}
    built = p.variables("station at {}", sites)
    p.rule([(rng.randint(20, 60), each) for each in built.values()], "<=", 300)
    for _ in range(90):
        place, people = complex(rng.random(), rng.random()), rng.randint(10, 90)
        near = sorted(sites, key=lambda site: abs(sites[site] - place))[:5]
        p.wish(count(built[site] for site in near), ">=", 1, people)
        p.wish(count(built[site] for site in near), ">=", 2, people // 4)


def power(p, rng):
    """Plants meet the demand of each period. Running one costs, and so does starting it."""
    outputs, periods = {plant: rng.randint(20, 120) for plant in range(10)}, range(8)
    runs = p.variables("plant {} runs in {}", outputs, periods)
    for period in periods:
        demand = sum(outputs.values()) * rng.randint(30, 75) // 100
        p.rule([(output, runs[plant, period]) for plant, output in outputs.items()], ">=", demand)
    for plant, output in outputs.items():
        fuel, start = output * rng.randint(8, 14) // 10, rng.randint(20, 90)
        p.rule(count(runs[plant, period] for period in periods), "<=", 7)
        for period in periods:
            p.wish(count([runs[plant, period]]), "<=", 0, fuel)
            if period:
                p.wish([(1, runs[plant, period]), (-1, runs[plant, period - 1])], "<=", 0, start)


def curriculum(p, rng):
    """Courses go into terms after those that they build on, with balanced credits."""
    credit, terms = {course: rng.randint(2, 8) for course in range(26)}, range(6)
    taken = p.variables("course {} in term {}", credit, terms)
    mean = sum(credit.values()) // len(terms)
    for course in credit:
        p.rule(count(taken[course, term] for term in terms), "=", 1)
        p.wish(
            count(taken[course, term] for term in rng.sample(terms, 2)), ">=", 1, rng.randint(1, 9)
        )
    for first, then in (sorted(rng.sample(range(26), 2)) for _ in range(16)):
        later = [(term, taken[then, term]) for term in terms[1:]]
        p.rule([*later, *((-term, taken[first, term]) for term in terms[1:])], ">=", 1)
    for term in terms:
        load = [(points, taken[course, term]) for course, points in credit.items()]
        p.rule(load, "<=", mean + 4)
        p.wish(load, "<=", mean + 1, rng.randint(4, 12))


KINDS = [frequencies, reviewers, stations, power, curriculum]
