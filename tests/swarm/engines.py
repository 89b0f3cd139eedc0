"""An engine drawn at random: its thresholds, its strategies and their terms, its floats' errors."""

from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import highspy
import numpy as np

from explorer.engine import portfolio, tuning
from explorer.engine.compiler.loading import KernelError
from explorer.engine.diverse import search as diverse
from explorer.engine.front import search as front
from explorer.engine.rows import tree
from explorer.engine.spread import search as spread
from explorer.engine.top_k import schedule as top_k

# By kind of threshold: how likely it is to change, and to what. Lowering a `From` switches a
# technique on, and lowering an `UpTo` switches one off, so that is rarer.
DRAWS = {
    tuning.From: (0.65, [0, 0, 0, 1, 2, 5]),
    tuning.UpTo: (0.05, [0, 2, 8, 40]),
    tuning.Rate: (0.9, [0.0]),
    tuning.Work: (0.5, [1e-5, 1e-3, 1e-2, 1e-2, 1e-1]),
    tuning.Conflicts: (0.5, [1, 2, 10]),
    tuning.Ticks: (1, [3, 60, 2000]),
    tuning.Count: (0.4, [1, 2, 3]),
    tuning.Several: (0.5, [2, 3, 4]),
    tuning.Part: (0.2, [0.01, 0.5, 0.99]),
    tuning.Factor: (0.7, [0.1, 2.0, 2.0, 10.0]),
    tuning.Growth: (0.2, [1.01, 3.0]),
    tuning.Seconds: (0, []),  # the clock would keep a case from repeating
    tuning.Share: (0, []),  # each slot gets one of its own
}
# A technique may need several thresholds to be low at once, and two techniques twice as many.
ALL_ON = {
    tuning.From: (0.9, [0]),
    tuning.UpTo: (0, []),
    tuning.Rate: (1, [0.0]),
    tuning.Factor: (1, [2.0, 10.0]),
}
_LONG = 0.5  # work that no case should take
_ON_ROWS = (
    "row_tree",
    "blocks",
    "neighbourhoods",
    "boxes",
)  # few formulas have sums, so these get more
# By kind of formula, the strategy that it was made for, which goes first more often.
_MADE_FOR = {"cover": "relaxation", "conflicts": "by_groups", "side_by_side": "by_parts"}
THRESHOLDS = [
    (group, name, kind)
    for title, group in vars(tuning).items()
    if title.isupper()
    for name, kind in group.__annotations__.items()
]
STRATEGIES = {
    "top_k": sorted({name for names in top_k.STRATEGIES.values() for name in names}),
    "diverse": sorted({name for names in diverse.STRATEGIES.values() for name in names}),
    "spread": sorted(spread.STRATEGIES),
    "front": sorted(front.STRATEGIES),
}


def draw_thresholds(rng, patch):
    draws = DRAWS | rng.choice([{}, ALL_ON])
    for group, name, kind in THRESHOLDS:
        chance, values = draws[kind]
        if rng.random() < chance or (kind is tuning.Work and getattr(group, name) > _LONG):
            patch.setattr(group, name, rng.choice(values))
    patch.setattr(tuning.PORTFOLIO, "turn", rng.choice([1e-9, 1e-4, 1e-3]))


def draw_strategies(rng, patch, ran):
    """Any beside any other, in any order. Those that a search cannot end without always stay."""
    usual = portfolio.slots_of

    def counted(name, start):
        ran.add(name)
        return start()

    def slots_of(package, names, context):
        # A cover's strategies need a solver that some of its lists do without.
        pool = names if package == "diverse" else STRATEGIES[package]
        offers = [(name, slot) for name in pool for slot in usual(package, [name], context)]
        density, drawn = rng.choice([0, 0.15, 0.4, 0.9]), []
        # One gets a head start, or the quickest would leave the others nothing to prove.
        favourite = rng.choice([None, *(slot for _, slot in offers if not slot.patience)])
        on_rows = [slot for name, slot in offers if name in _ON_ROWS and context.problem.rows]
        made_for = _MADE_FOR.get(context.problem.instance.title)
        suited = [slot for name, slot in offers if name == made_for]
        favourite = rng.choice([favourite, *on_rows, *suited])
        for name, slot in offers:
            is_needed, chance = (
                slot.essential and name in names,
                density / (1 if name in names else 4),
            )
            if is_needed or slot is favourite or rng.random() < chance:
                start = partial(counted, f"{package}: {name}", slot.start)
                share = tuning.Share(*(4 ** rng.uniform(-1, 1) for _ in range(3)))
                joins = 0 if slot is favourite else rng.choice([0, 0, 1e-3, 1e-2, 1e-2])
                drawn.append(replace(slot, start=start, share=share, joins=joins))
        return rng.sample(drawn, len(drawn))

    patch.setattr(portfolio, "slots_of", slots_of)


def draw_highs(rng, patch):
    """Half of the time its figures are off, by a little or by anything."""
    error, chance = rng.choice([0, 0, 0, 1e-7, 1e-2, 1]), np.random.default_rng(rng.getrandbits(32))

    def blurred(numbers):
        numbers = np.array(numbers, float)
        noise = error * chance.normal(size=numbers.shape) * (1 + np.abs(numbers))
        return numbers + np.where(chance.random(numbers.shape) < error / 20, np.nan, noise)

    class Unreliable(highspy.Highs):
        def getSolution(self):  # noqa: N802
            solution = super().getSolution()
            parts = ("col_value", "col_dual", "row_dual")
            return SimpleNamespace(**{each: blurred(getattr(solution, each)) for each in parts})

        def getInfo(self):  # noqa: N802
            info = super().getInfo()
            return SimpleNamespace(
                simplex_iteration_count=info.simplex_iteration_count,
                objective_function_value=float(blurred(info.objective_function_value)),
                mip_dual_bound=float(blurred(info.mip_dual_bound)),
            )

        def getModelStatus(self):  # noqa: N802
            lies = chance.random() < error / 4
            return highspy.HighsModelStatus.kInfeasible if lies else super().getModelStatus()

    if error:
        patch.setattr(highspy, "Highs", Unreliable)


def draw_simplex(rng, patch):
    """Now and then the tree's own floats are off, or its kernel cannot be compiled."""
    error, chance = rng.choice([0, 0, 1e-6, 1e-2, 1]), np.random.default_rng(rng.getrandbits(32))

    def advance(self, most, usual=tree.Tree.advance):
        basis = self.basis
        for numbers in (
            (basis.inverse, basis.values, basis.reduced) if chance.random() < 0.3 else ()
        ):
            numbers += error * chance.normal(size=numbers.shape)
            if chance.random() < error / 10:
                numbers.flat[chance.integers(numbers.size)] = chance.choice([np.nan, 1e200])
        return usual(self, most)

    def refuse(_):
        raise KernelError

    if error:
        patch.setattr(tree.Tree, "advance", advance)
    if rng.random() < 0.15:
        patch.setattr(tree, "compiled", refuse)
