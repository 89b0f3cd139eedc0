import bz2
import gzip
import lzma
import random
from decimal import Decimal

import pytest
from pysat.formula import CNF, WCNF, WCNFPlus

from explorer.formats import blocks, load, streams
from explorer.formats.numbers import parse_amount
from explorer.formats.samples import samples
from explorer.formats.wcnf import wcnf_text
from explorer.values.errors import InputError
from tests.brute_force import falsified_sets, random_instance
from tests.formats.cases import ACCEPTED, REFUSED, contents, write

NAMED = "c var 2 café A\nc label must\nh 1 -2 0\nc plain\n\nc label wish  one\n3 2 0\n4 -1 0\n"
SPELLINGS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: b"".join(
        gzip.compress(part.encode()) for part in (text[:20], text[20:])
    ),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "compressed utf-16": lambda text: gzip.compress(text.encode("utf-16")),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" 0", "\t0\t").replace("c ", "c\t"),
    "indented": lambda text: text.replace("\n", "  \n \xa0"),
    "no-break spaces": lambda text: text.replace(" 0", "\xa00").replace("c ", "c\u202f"),
    "latin-1 no-break spaces": lambda text: text.replace(" 0", "\xa00").encode("latin-1"),
    "no final line break": str.rstrip,
    "any bytes in a comment": lambda text: b"c \xff\0\x1b%\x85 p\n" + text.encode(),
    "dos end mark": lambda text: text + "\x1a",
} | {
    encoding: lambda text, encoding=encoding: text.encode(encoding)
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
}


@pytest.mark.parametrize(("text", "costs", "warning"), ACCEPTED)
def test_accepted(tmp_path, text, costs, warning):
    instance = load(write(tmp_path, text))
    assert sorted(falsified_sets(instance).values()) == list(map(Decimal, costs.split()))
    assert [warning in each for each in instance.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(("text", "cause"), REFUSED, ids=lambda value: ascii(value)[:40])
def test_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=r"case\.wcnf") as refusal:
        load(write(tmp_path, text))
    assert cause in str(refusal.value)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_reads_the_same(tmp_path, spelling):
    instance = load(write(tmp_path, SPELLINGS[spelling](NAMED), "no ending"))
    assert contents(instance) == (2, [[1, -2]], [[2], [-1]], [3, 4])
    assert instance.names == {2: "café A"}
    assert (instance.labels, instance.hard_labels) == ({1: "wish  one"}, {1: "must"})
    assert not instance.warnings


def test_a_cnf_name_without_a_header_is_ambiguous_unless_the_content_decides(tmp_path):
    with pytest.raises(InputError, match="no 'p cnf' line"):
        load(write(tmp_path, "-1 2 0 / -2 3 0", "plain.cnf"))
    assert len(load(write(tmp_path, "h 2 0 / 1 3 0", "weighted.cnf")).hard) == 1


@pytest.mark.parametrize("module", [gzip, lzma, bz2])
def test_broken_compression(tmp_path, module):
    packed = module.compress(b"h 1 2 0\n" * 100)
    with pytest.raises(InputError, match="cut off"):
        load(write(tmp_path, packed[:-6]))
    with pytest.raises(InputError, match="damaged"):
        load(write(tmp_path, packed[:14] + bytes(9) + packed[23:]))


def test_paths_that_are_no_files(tmp_path):
    for source, cause in [
        (tmp_path, "a folder"),
        (tmp_path / "missing.wcnf", "no such file"),
        ("timetabel", "the samples are timetable"),
        ("nul\0.wcnf", "not a usable path"),
    ]:
        with pytest.raises(InputError, match=cause):
            load(source)


def test_a_file_wins_over_a_sample_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert samples()[0].name == load("timetable").title == "timetable"
    write(tmp_path, "h 1 0", "timetable")
    assert load("timetable").variable_count == 1


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.name)
def test_samples_load_without_warnings(sample):
    assert sample.description
    assert not load(sample.name).warnings


def test_vertices_keep_their_numbers_as_names(tmp_path):
    instance = load(write(tmp_path, "c var 3 hub / p edge 3 1 / e 3 1 / n 2 0.5"))
    assert contents(instance) == (3, [[-1, -2], [-2, -3]], [[1], [2], [3]], [1, Decimal("0.5"), 1])
    assert instance.names == {1: "1", 2: "2", 3: "hub"}


def test_a_name_for_no_variable_is_dropped_with_a_warning(tmp_path):
    instance = load(write(tmp_path, "c var 7 ghost / h 1 0"))
    assert (instance.variable_count, instance.names) == (1, {})
    assert "variable 7 has a name" in instance.warnings[0]


@pytest.mark.parametrize(
    ("word", "amount"),
    [("0,25", "0.25"), ("0,250", "0.25"), ("1.000", "1"), ("-.5", "-0.5"), ("12.5E-1", "1.25")],
)
def test_numbers(word, amount):
    assert parse_amount(word) == Decimal(amount)


def test_integers_of_every_length_are_exact(tmp_path):
    rng = random.Random(0)
    weights = [rng.randrange(10**length) for length in range(1, 101) for _ in range(5)]
    weights += [2**bits + step for bits in (31, 32, 53, 63, 64) for step in (-1, 0, 1)]
    weights += [-weight for weight in weights]
    text = "".join(f"{weight} -99999999 100000000 0\n" for weight in weights)
    instance = load(write(tmp_path, text))
    assert instance.units.tolist() == weights
    assert instance.soft[-1] == [-99999999, 100000000]


@pytest.mark.parametrize("seed", range(120))
def test_blocks_may_end_anywhere(tmp_path, monkeypatch, seed):
    """Tiny blocks; with a header, the clauses are also split and joined at random."""
    rng = random.Random(seed)
    monkeypatch.setattr(streams, "PIECE_BYTES", rng.randint(1, 40))
    instance = random_instance(seed, hard=10, soft=12)
    top, split = 10 ** rng.choice([20, 30]), seed % 4 > 0
    count, hard, soft, weights = contents(instance)
    kinds = [True] * len(hard) + [False] * len(soft)
    rng.shuffle(kinds)
    text = f"c {'-' * 520}\np wcnf {count} {len(kinds)} {top}\n"
    labels = {True: {}, False: {}}
    for position, is_hard in enumerate(kinds):
        index = kinds[:position].count(is_hard)
        if rng.random() < 0.3:
            text += f"\nc label L{position}\n"
            labels[is_hard][index + 1] = f"L{position}"
        words = [top, *hard[index], 0] if is_hard else [weights[index], *soft[index], 0]
        text += "".join(str(word) + rng.choice("  \n" if split else " ") for word in words)
        text += "" if split else "\n"
    read = load(write(tmp_path, text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))))
    assert contents(read) == contents(instance)
    assert (read.hard_labels, read.labels, read.warnings) == (labels[True], labels[False], ())


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\r"])
def test_line_numbers_carry_over_blocks(tmp_path, line_break):
    text = f"h 1 2 0{line_break}c x{line_break}" * 30_000 + "h x 0"
    with pytest.raises(InputError, match="line 60001: 'x'"):
        load(write(tmp_path, text))


def test_endless_lines(tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "_LONG_LINE", 200_000)
    text = f"c {'x' * 900_000}\n{' ' * 900_000}h 1{' ' * 900_000}{'2 ' * 400_000}0\n3 1 0"
    assert contents(load(write(tmp_path, text))) == (2, [[1] + [2] * 400_000], [[1]], [3])
    with pytest.raises(InputError, match="limit of 100 digits"):
        load(write(tmp_path, "1" * 900_000))


@pytest.mark.parametrize("old_format", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_written_instances_read_back(tmp_path, seed, old_format):
    instance = random_instance(seed)
    read = load(write(tmp_path, wcnf_text(instance, old_format)))
    assert (read.variable_count, read.warnings) == (instance.variable_count, ())
    assert contents(read)[2:] == contents(instance)[2:]
    assert falsified_sets(read) == falsified_sets(instance)


def test_pysat_formulas():
    formula = WCNF()
    formula.append([1, -3])
    formula.append([2], weight=0.1)
    assert contents(load(formula)) == (3, [[1, -3]], [[2]], [Decimal("0.1")])
    assert contents(load(CNF(from_clauses=[[1], [-1, 2]]))) == (2, [], [[1], [-1, 2]], [1, 1])
    native = WCNFPlus()
    native.append([[1, 2], 1], is_atmost=True)
    for source, cause in [
        (native, "cardinality"),
        (CNF(from_clauses=[[1, 0]]), "0 is"),
        (3, "int"),
    ]:
        with pytest.raises(InputError, match=cause):
            load(source)
