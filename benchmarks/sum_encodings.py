"""Our clauses for sums beside those of pindakaas and PySAT: how many, and in how much CPU time.

    pip install pindakaas && python benchmarks/sum_encodings.py

Each comparison gets a literal that is true just if it holds, as wishes and nested formulas need.
For a library that takes two encodings, one for each direction. The last line for each encoder
counts the models for a sum of five terms, up to 1,000. More than 32 means that helpers are free.
"""

import random
import time
from collections.abc import Callable
from functools import partial
from itertools import islice

import pindakaas
from pysat.card import CardEnc, EncType, ITotalizer
from pysat.solvers import Solver

from explorer.building import Builder

Encode = Callable[[list[int], list[int]], list[list[int]]]  # weights and upper bounds to clauses

_random = random.Random(0)
SUMS = {
    "cover": ([1] * 40, list(range(39))),
    "count": ([1] * 1000, [50]),
    "minutes": ([480, 480, 480, 600, 720] * 28, [7559, 8640]),
    "prices": ([_random.randint(100, 9999) for _ in range(100)], [100_000]),
    "70 bits": ([_random.getrandbits(70) for _ in range(20)], [1 << 72]),
}


def ours(weights: list[int], bounds: list[int]) -> list[list[int]]:
    builder = Builder()
    terms = [(builder.new_variable(), weight) for weight in weights]
    for bound in bounds:
        builder.at_least(terms, bound + 1)
    return builder.instance().hard


def by_pindakaas(name: str, weights: list[int], bounds: list[int]) -> list[list[int]]:
    formula, encoder = pindakaas.CNF(), getattr(pindakaas.Encoder, name)
    literals = formula.new_vars(len(weights))
    total = sum(literal * weight for literal, weight in zip(literals, weights, strict=True))
    for bound in bounds:
        holds = formula.new_var()
        formula.add_encoding(total <= bound, encoder, conditions=[holds])
        formula.add_encoding(total >= bound + 1, encoder, conditions=[~holds])
    return formula._clauses_as_int()


def by_pysat(name: str, weights: list[int], bounds: list[int]) -> list[list[int]]:
    if set(weights) != {1}:
        raise ValueError("no weights")
    literals, top, clauses = list(range(1, len(weights) + 1)), len(weights), []
    if name == "ITotalizer":  # all bounds share two: one counts the true, and one the false
        true = ITotalizer(literals, max(bounds), top)
        false = ITotalizer([-each for each in literals], top - min(bounds), true.top_id)
        links = [[true.rhs[bound], false.rhs[top - bound - 1]] for bound in bounds]
        return [*true.cnf.clauses, *false.cnf.clauses, *([-a, -b] for a, b in links), *links]
    for bound in bounds:
        holds = top = top + 1
        for encode, limit, sign in ((CardEnc.atmost, bound, 1), (CardEnc.atleast, bound + 1, -1)):
            made = encode(literals, limit, top, encoding=getattr(EncType, name))
            top = max(top, made.nv)
            clauses += [[*clause, -sign * holds] for clause in made.clauses]
    return clauses


ENCODERS: dict[str, Encode] = {
    "ours": ours,
    **{
        f"pindakaas {name}": partial(by_pindakaas, name)
        for name in ("ADDER", "MIXED_RADIX", "WATCHDOG")
    },
    **{f"PySAT {name}": partial(by_pysat, name) for name in ("kmtotalizer", "ITotalizer")},
}


def main() -> None:
    print("encoder\tsum\tclauses\tseconds")
    for encoder, encode in ENCODERS.items():
        for name, case in SUMS.items():
            started = time.process_time()
            try:
                result = f"{len(encode(*case))}\t{time.process_time() - started:.3f}"
            except (ValueError, OverflowError, TypeError) as error:
                result = f"refused: {error}"
            print(encoder, name, result, sep="\t", flush=True)
        with Solver(bootstrap_with=list(encode([1] * 5, [2]))) as solver:
            models = len(list(islice(solver.enum_models(), 1000)))
        print(encoder, "models", models, sep="\t", flush=True)


if __name__ == "__main__":
    main()
