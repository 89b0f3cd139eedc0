"""How to search, and the choices that there are."""

import sys

from explorer.values.arguments import require_choice, require_count
from explorer.values.frozen import frozen

TOP_K_ALGORITHMS = ("auto", "core-guided", "linear", "hitting-set", "branch-and-bound")
DIVERSE_ALGORITHMS = ("auto", "greedy", "exact", "ls-dtkms")
CARD_ENCODINGS = ("auto", "warn", "bail", "asin", "modulo", "pairwise")
COMP_VARIANTS = (0, 10, 11)
# PySAT's back ends that take assumptions, give cores and obey a conflict budget.
SAT_SOLVERS = (
    "auto",
    "cadical153",
    "cadical195",
    "cadical300",
    "gluecard3",
    "gluecard4",
    "glucose3",
    "glucose4",
    "glucose42",
    "maplechrono",
    "maplecm",
    "maplesat",
    "mergesat3",
    "minicard",
    "minisat22",
)

DEFAULT_SECONDS = 10.0  # for a search that may never end by itself, unless it is given a limit
ENDLESS = sys.maxsize  # as the wanted length of a list


@frozen
class Settings:
    """How to search. No setting changes what counts as a right answer."""

    algorithm: str = "auto"
    sat_solver: str = "auto"
    seed: int = 0
    jobs: int = 1
    card: str = "auto"  # the linear search's encoding
    comp: int = 0  # and its variant
    trace: bool = False  # report cores and blocking clauses too

    def __post_init__(self) -> None:
        require_choice("the SAT solver", self.sat_solver, SAT_SOLVERS)
        require_choice("card", self.card, CARD_ENCODINGS)
        require_choice("comp", self.comp, COMP_VARIANTS)
        require_count("the seed", self.seed, least=0)
        require_count("jobs", self.jobs)
        object.__setattr__(self, "seed", int(self.seed))  # it may be one of NumPy's integers
