"""Damaged files give a clear refusal or the reading of a naive twin, and nothing else."""

import gzip
import lzma
import os
import random
import re
import time
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from pysat.solvers import Solver

from explorer.evaluation.verify_diverse import verify_diverse
from explorer.evaluation.verify_solution import verify_solution
from explorer.evaluation.verify_top_k import verify_top_k
from explorer.formats import load, streams
from explorer.formats.compression import compression_module
from explorer.formats.cost_table import read_cost_table
from explorer.formats.solver_output import read_solver_output
from explorer.values.errors import InputError
from tests.formats.cases import ACCEPTED, FOREIGN, PSEUDO_BOOLEAN, contents, write, zipped
from tests.formats.pseudo_boolean import (
    COUNT,
    RELATIONS,
    every_solution,
    holds,
    mcnf,
    opb,
    total,
    wbo,
)
from tests.formats.test_saved_sums import TEXT
from tests.modelling.test_sums import check_rows

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "300"))
SCRAPS = [
    *(bytes([byte]) for byte in b'0 0 1 9 \n\n\n\r\t-+.,;"ehHcpnvos%\0\xff\xa0\x1b'),
    *(b"9" * length for length in (8, 19, 20, 5000)),
    *[b"1e400", b"\xef\xbb\xbf", b"\xff\xfe", "٣²".encode(), b"\nc var 1 ", b"\nc label x\n"],
    *[
        b" <= ",
        b" >= 1\n",
        b"w ",
        b"*",
        b"\nc 1 tea\n",
        b" : ",
        b"\n%\n",
        b"{0} ",
        b"x1 ",
        b"\no1 ",
        b" ~x2",
        b"[3] ",
        b"\nmin: ",
        b"\n* ",
    ],
]
PACKERS = [
    partial(gzip.compress, mtime=0),
    partial(lzma.compress, preset=0),
    partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0),
    compression_module("zstd").compress,
    lambda data: zipped({"a": data}),
]
TEXTS = [text for text, _, _ in ACCEPTED] + [texts[0] for texts in FOREIGN.values()]
TEXTS += [text for text, *_ in PSEUDO_BOOLEAN]


def damaged(rng, text):
    data = bytearray(text.replace(" / ", "\n").encode())
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(data))
        data[start : start + rng.choice([0, 0, 1, 1, 4, 999])] = rng.choice([b"", *SCRAPS])
    if rng.random() < 0.2:
        data = bytearray(rng.choice(PACKERS)(bytes(data)))
        data[rng.randrange(len(data))] ^= rng.choice([0, 1, 128])
    return bytes(data)


def read_or_refuse(read, path):
    try:
        return read(path)
    except InputError as error:
        message = str(error)
    assert message.startswith(str(path))
    assert "\n" not in message
    assert len(message) < len(str(path)) + 300
    return None


def naive_reading(text):
    rows = [line.split() for line in text.splitlines() if line.split()]
    header = rows.pop(0) if rows[0][0] == "p" else ["p", "wcnf", "0", "0"]
    top = Fraction(header[4]) if len(header) > 4 else None
    words = iter(word for row in rows for word in row)
    hard, soft, weights = [], [], []
    for first in words:
        weight, clause = (first, []) if header[1] == "wcnf" else ("1", [int(first)])
        while clause[-1:] != [0]:
            clause.append(int(next(words)))
        if weight == "h" or (top is not None and Fraction(weight) >= top):
            hard.append(clause[:-1])
        else:
            soft.append(clause[:-1])
            weights.append(Fraction(weight))
    used = [abs(literal) for clause in hard + soft for literal in clause]
    return max([int(header[2]), *used]), hard, soft, weights


def test_instances(tmp_path, monkeypatch):
    rng, compared = random.Random(1), 0
    for _ in range(ROUNDS * 5):
        data = damaged(rng, rng.choice(TEXTS))
        padding = b""
        if rng.random() < 0.5:  # the first block is never tiny
            padding = b"\n" * 512
            monkeypatch.setattr(streams, "PIECE_BYTES", rng.randint(1, 9))
        instance = read_or_refuse(load, write(tmp_path, padding + data))
        if instance and re.fullmatch(rb"(p w?cnf )?[-+.\dh \t\r\n]*", data):
            assert contents(instance) == naive_reading(data.decode()), data
            compared += 1
    assert compared > ROUNDS / 10


NUMBER = r"[-+]?\d+(?:\.\d+)?"
TERMS = rf"(?: {NUMBER}(?: ~?x[1-5])+)*"
STATEMENT = rf"(?: (min|max):| \[({NUMBER})\]| (soft):)?({TERMS})(?: ([<>]=?|=))?(?: ({NUMBER}))?"


def naive_cost(text, bits):
    """Of strictly written OPB, WBO or MCNF, or None for no solution. Else it raises an error."""
    cost, top, is_solution = 0, None, True
    text = re.sub(r"(?m)^\*.*", "", text)
    for line in text.splitlines() if ";" not in text else ():
        weight, clause = re.fullmatch(
            rf"(?:h|o ?\d+ ({NUMBER}))((?: -?[1-5])+)(?: 0)?", line
        ).groups()
        if not any(holds(int(word), bits) for word in clause.split()):
            cost, is_solution = cost + Fraction(weight or 0), is_solution and bool(weight)
    for statement in filter(str.strip, text.split(";")[:-1]):
        match = re.fullmatch(STATEMENT, " " + " ".join(statement.split()))
        goal, weight, soft, terms, relation, bound = match.groups()
        products = re.findall(rf" ({NUMBER})((?: ~?x\d)+)", terms)
        numbered = [(f, each.replace("~", "-").replace("x", "").split()) for f, each in products]
        value = total([(Fraction(f), map(int, each)) for f, each in numbered], bits)
        if soft:
            top = bound and Fraction(bound)
        elif goal:
            cost += (value + Fraction(bound or 0)) * (1 if goal == "min" else -1)
        elif not RELATIONS[relation](value, Fraction(bound)):
            cost, is_solution = cost + Fraction(weight or 0), is_solution and bool(weight)
    return cost if is_solution and (top is None or cost < top) else None


@pytest.mark.parametrize("make", [opb, wbo, mcnf])
def test_pseudo_boolean_instances(tmp_path, make):
    rng, compared, refused = random.Random(5), 0, 0
    for seed in range(ROUNDS // 2):
        data = (text := make(seed % 50).text).encode()
        if seed % 2:
            data = damaged(rng, text)
        else:  # a slip of one key, which mostly leaves it readable
            place = rng.choice([match.start() for match in re.finditer(r"[-+~\d]", text)])
            data = data[:place] + rng.choice([b"", *b"- ~ 1 3 = ;".split()]) + data[place + 1 :]
        instance = read_or_refuse(load, write(tmp_path, data))
        refused += not instance
        if (
            not instance
            or (instance.meaning.first_helper or instance.variable_count + 1) != COUNT + 1
        ):
            continue
        try:
            naive_cost(text := data.decode("ascii").replace("\r", "\n"), [False] * COUNT)
        except (AttributeError, UnicodeDecodeError):  # it is beyond the naive twin
            continue
        for bits, solution in every_solution(instance):
            assert (solution and solution.cost) == naive_cost(text, bits), data
        compared += 1
    assert min(compared, refused) > ROUNDS / 20


def test_pseudo_boolean_output(tmp_path):
    rng, statuses = random.Random(6), set()
    instance = load(write(tmp_path, "max: +4 x1 +3 x2 +2 y ; / +4 x1 +3 x2 +2 y <= 5 ;"))
    for _ in range(ROUNDS):
        path = write(tmp_path, damaged(rng, "o 5 / s SATISFIABLE / v -x1 x2 / v y"), "output")
        if output := read_or_refuse(read_solver_output, path):
            verdict = verify_solution(instance, output, time.monotonic() + 60)
            statuses.add(verdict.status)
            assert len(verdict.fault or "") < 300
            assert (verdict.fault or "").isprintable()
    assert statuses >= {"correct", "incorrect"}


def test_saved_sums(tmp_path):
    """Whatever rows and amounts are left are right for a solution of the damaged file."""
    rng, outcomes = random.Random(4), set()
    for _ in range(ROUNDS):
        lines = TEXT.splitlines()
        place = rng.choice([n for n, line in enumerate(lines) if "-" in line[2:9] or n % 5 == 0])
        if rng.random() < 0.3:
            lines.insert(
                rng.randrange(len(lines)), rng.choice([lines.pop, lines.__getitem__])(place)
            )
        else:
            lines[place] = damaged(rng, lines[place]).decode("latin-1")
        instance = read_or_refuse(load, write(tmp_path, "\n".join(lines).encode("latin-1")))
        if not instance or instance.variable_count > 1000:
            continue
        outcomes.add((bool(instance.rows), len(instance.meaning.amounts)))
        with Solver(name="minisat22", bootstrap_with=list(instance.hard)) as solver:
            if not solver.solve([rng.choice([each, -each]) for each in range(1, 4)]):
                continue
            values = np.isin(np.arange(instance.variable_count) + 1, solver.get_model())
        check_rows(instance, values)
        right = {
            "missed": min(0, values[:6].sum() - 4),
            "minimized": values[:6] @ range(2, 8) + 0.5,
        }
        for amount in instance.meaning.amounts:
            assert float(amount.of(~instance.soft.satisfied(values))) == right[amount.kind]
    assert outcomes >= {(True, 2), (True, 1), (False, 2), (False, 1)}


@pytest.mark.parametrize("kind", ["solution", "top-k", "diverse"])
def test_solver_output(tmp_path, kind):
    rng, instance, statuses = random.Random(2), load("track-example-1"), set()
    texts = [
        "o 1 / s OPTIMUM FOUND / v 1 -2 -3",
        "o 1.00e0 / v 100",
        "c coverage 6 total 6 / v 100 / v 0 1 0 / v",
    ]
    for _ in range(ROUNDS):
        path = write(tmp_path, damaged(rng, rng.choice(texts)))
        if output := read_or_refuse(read_solver_output, path):
            deadline = time.monotonic() + 60
            if kind == "solution":
                verdict = verify_solution(instance, output, deadline)
            else:
                verify = verify_top_k if kind == "top-k" else verify_diverse
                verdict = verify(instance, output, 3, deadline)
            statuses.add(verdict.status)
            assert all(len(line) < 300 for line in [verdict.fault or "", *verdict.unchecked])
            assert (verdict.fault or "").isprintable()
    assert statuses >= {"correct", "incorrect"}


def test_cost_tables(tmp_path):
    rng = random.Random(3)
    texts = ["a-x.wcnf.gz,12 / b-y.wcnf.gz,7", "instance, cost, weighted / a-x.wcnf,-1,True"]
    paths = (write(tmp_path, damaged(rng, rng.choice(texts))) for _ in range(ROUNDS))
    outcomes = {read_or_refuse(read_cost_table, path) is None for path in paths}
    assert outcomes == {True, False}
