"""Small random questions about groups, and their answers by trying every assignment."""

import random
from decimal import Decimal
from itertools import product
from operator import le

from explorer.values.instance import Instance
from tests.brute_force import holds

GROUPS = ["cover", "a=b", "x, y", "other"]


class Question:
    """`plans` has the costs by group and the falsified set of each assignment that is allowed."""

    def __init__(self, seed):
        rng, count = random.Random(seed), 5
        self.groups = GROUPS[: 2 + seed % 3]

        def clause(length):
            return [each * rng.choice([-1, 1]) for each in rng.sample(range(1, count + 1), length)]

        hard = [clause(rng.choice([2, 3])) for _ in range(3)]
        soft = [clause(rng.choice([1, 1, 2])) for _ in range(9)]
        weights = [Decimal(rng.randint(-4, 12)) / (4 if seed % 2 else 1) for _ in soft]
        owners = [self.groups[place % len(self.groups)] for place in range(len(soft))]
        groups = {number: name for number, name in enumerate(owners, 1) if name != "other"}
        self.instance = Instance.from_lists(hard, soft, weights, count, groups=groups)
        self.options = {"assume": clause(rng.choice([0, 0, 1, 2]))}
        if rng.random() < 0.5:
            earlier, weight = sorted(clause(count), key=abs), rng.choice([1, Decimal("0.3")])
            self.options["near"] = (earlier, weight)
            soft += [[literal] for literal in earlier]
            weights, owners = weights + [weight] * count, owners + ["changes"] * count
            self.groups = [*self.groups, "changes"]
        self.caps = {
            name: Decimal(rng.randint(-2, 14)) / (3 if seed % 2 else 1) // Decimal("0.1") / 10
            for name in rng.sample(self.groups, rng.choice([0, 1, 2]))
        }
        self.first = rng.sample(self.groups, rng.choice([0, 0, 1, 2]))
        self.options |= {"caps": self.caps, "first": self.first}
        self.every_plan = {}
        for values in product([False, True], repeat=count):
            if all(holds(each, values) for each in hard):
                lost = [place for place, each in enumerate(soft) if not holds(each, values)]
                costs = {
                    name: sum(weights[place] for place in lost if owners[place] == name)
                    for name in self.groups
                }
                self.every_plan[values] = costs, tuple(place + 1 for place in lost)
        self.plans = self.under(self.caps, self.options["assume"])
        for name in self.first if self.plans else ():
            least = min(costs[name] for costs, _ in self.plans.values())
            self.plans = {key: plan for key, plan in self.plans.items() if plan[0][name] == least}

    def under(self, caps, assumed):
        return {
            values: (costs, lost)
            for values, (costs, lost) in self.every_plan.items()
            if all(costs[name] <= most for name, most in caps.items())
            and all(holds([literal], values) for literal in assumed)
        }

    def classes(self, over=None):
        """The least cost of each falsified set, or of each choice for some variables."""
        least = {}
        for values, (costs, lost) in self.plans.items():
            key = lost if over is None else tuple(values[each - 1] for each in over)
            least[key] = min(sum(costs.values()), least.get(key, 10**9))
        return least

    def front(self, groups):
        """Each point with the least cost that it has in all."""
        least = {}
        for costs, _ in self.plans.values():
            point = tuple(costs[name] for name in groups)
            least[point] = min(sum(costs.values()), least.get(point, 10**9))
        return [
            (point, least[point])
            for point in sorted(least)
            if not any(other != point and all(map(le, other, point)) for other in least)
        ]
