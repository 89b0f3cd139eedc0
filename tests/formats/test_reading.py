import bz2
import gzip
import lzma
import random
import re
from decimal import Decimal

import pytest
from pysat.formula import CNF, WCNF

from explorer.formats import blocks, load, streams
from explorer.formats.compression import compression_module
from explorer.formats.numbers import parse_amount
from explorer.formats.samples import samples
from explorer.formats.wcnf import wcnf_text
from explorer.values.errors import InputError
from tests.brute_force import falsified_sets, random_instance
from tests.formats.cases import ACCEPTED, FOREIGN, REFUSED, contents, spelled, write, zipped

NAMED = "c var 2 café A\nc label must\nh 1 -2 0\nc plain\n\nc label wish  one\n3 2 0\n4 -1 0\n"
SPELLINGS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: b"".join(
        gzip.compress(part.encode()) for part in (text[:20], text[20:])
    ),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "lzma": lambda text: lzma.compress(text.encode(), lzma.FORMAT_ALONE),
    "zstd": lambda text: compression_module("zstd").compress(text.encode()),
    "zstd in frames, after one to skip": lambda text: (
        b"\x50\x2a\x4d\x18\0\0\0\0"
        + b"".join(
            compression_module("zstd").compress(part.encode()) for part in (text[:20], text[20:])
        )
    ),
    "zip": lambda text: zipped({"a.wcnf": text}),
    "zip from a Mac": lambda text: zipped({"in/": "", "in/a": text, "__MACOSX/in/._a": "\0"}),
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
    for encoding in (
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "utf-32-le",
        "cp1252",
    )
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


@pytest.mark.parametrize("name", FOREIGN)
def test_other_formats_are_refused_by_name_whatever_comment_comes_first(tmp_path, name):
    for text in FOREIGN[name]:
        for comment in (
            "",
            "c min: a remark / ",
            "* made by a tool / *  / ",
            "# remark /  / ",
            "; x / ",
        ):
            for data in spelled(comment + text):
                with pytest.raises(InputError, match=rf"case\.wcnf, line \d: this is .*{name}"):
                    load(write(tmp_path, data))


def test_results_and_warnings_are_the_same_in_other_encodings_and_line_ends(tmp_path):
    for text, _, _ in ACCEPTED:
        usual = load(write(tmp_path, text))
        for data in spelled(text):
            read = load(write(tmp_path, data))
            assert (contents(read), read.warnings) == (contents(usual), usual.warnings), data


def test_zip_archives_that_are_not_one_instance(tmp_path):
    whole = zipped({"a.wcnf": "h 1 2 0\n" * 99})
    locked = re.sub(rb"(?s)(PK\x01\x02....).", lambda match: match[1] + b"\1", whole)
    for data, cause in [
        (zipped({"a.wcnf": "h 1 0", "b.wcnf": "h 2 0"}), "of 2 files, among them 'a.wcnf'"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "an office document"),
        (zipped({}), "is empty"),
        (zipped({"a.gz": gzip.compress(b"h 1 0")}), "compressed twice"),
        (locked, "needs a password"),
        (whole[:-30], "cut off"),
        (whole[:40] + bytes(6) + whole[46:], "damaged"),
    ]:
        with pytest.raises(InputError, match=cause):
            load(write(tmp_path, data))


@pytest.mark.parametrize("spelling", ["xz", "zstd", "zip"])
def test_a_size_that_the_format_records_is_refused_without_unpacking(
    tmp_path, monkeypatch, spelling
):
    path = write(tmp_path, SPELLINGS[spelling]("h 1 2 0\n" * 50_000))
    monkeypatch.setattr(streams, "MAX_TEXT_BYTES", 400_000)
    assert len(load(path).hard) == 50_000
    monkeypatch.setattr(streams, "MAX_TEXT_BYTES", 399_999)
    monkeypatch.delattr("explorer.formats.compression.unpacked")
    with pytest.raises(InputError, match="exceeds the limit"):
        load(path)


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c 1 tea / c 2 milk", "tea,milk"),
        ("c 1 tea / c 2 milk / c 3 rooms in all / c 4 variables / c 9 ghosts", "tea,milk"),
        ("c 1 x[0,1] / c 2 (= a 1) / c 4 |Ann works|", "x[0,1],(= a 1),,|Ann works|"),
        (
            "c 1 Ann on Monday / c 2 Bob on Monday / c 3 Ann off / c 4 Bob off",
            "Ann on Monday,Bob on Monday,Ann off,Bob off",
        ),
        ("c 3 rooms in all", ""),
        ("c 3 rooms", ""),
        ("c 2 rooms / c 3 talks / c 4 days", ""),
        ("c 1 first we read / c 2 then we solve", ""),
        ("c 1 2 0 / c 2 -3 0", ""),
        ("c 1 same / c 2 same", ""),
        ("c 1 tea / c 2 milk / c var 2 cream", ",cream"),
        ("c var 1 : tea / c var 2 = milk / c var 3: jam / c var 4=bun", "tea,milk,jam,bun"),
        ("c varname 1 tea / c VARNAME 2 x_{1} / c varnames 3 follow", "tea,x_{1}"),
        ("c var 1 tea / c varname 1 x / c varname 2 milk", "tea,milk"),
        ("c var 1 =1+1 / c var 2 = = x / c var 3 -> to / c var 4 :", "=1+1,= x,to,:"),
    ],
)
def test_names(tmp_path, comments, names):
    for data in spelled(f"{comments} / h 1 2 0 / 3 -4 0"):
        instance = load(write(tmp_path, data))
        assert instance.names == {
            key: text for key, text in enumerate(re.split(r",(?!1])", names), 1) if text
        }
        assert not instance.warnings
    assert load(write(tmp_path, wcnf_text(instance))).names == instance.names


@pytest.mark.parametrize("seed", range(12))
def test_a_wrong_header_gets_a_warning_and_the_right_one_does_not(tmp_path, seed):
    rng = random.Random(seed)
    count, signs = rng.choice([12, 60, 900]), [1, -1] if seed % 4 else [1]
    clauses = [
        [rng.choice(signs) * each for each in rng.sample(range(1, count + 1), 3)] for _ in range(80)
    ]
    plain = " / ".join(" ".join(map(str, [*clause, 0])) for clause in clauses)
    weights = [rng.choice([1, 1, 2, 3, 5000]) for _ in clauses]
    weighted = " / ".join(
        f"{weight} {line}" for weight, line in zip(weights, plain.split(" / "), strict=True)
    )
    for header, body, warning in [
        (f"p cnf {count} 80", plain, None),
        (f"p wcnf {count} 80", weighted, None),
        ("", weighted, None),
        ("", plain, "looks like CNF"),
        (f"p wcnf {count} 80", plain, "look like literals"),
        ("p cnf 5000 80", weighted, "look like weights"),
    ]:
        warnings = load(write(tmp_path, f"{header} / {body}")).warnings
        assert [warning in each for each in warnings] == [True] * bool(warning), (header, warning)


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


@pytest.mark.parametrize("module", [gzip, lzma, bz2, compression_module("zstd")])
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
    assert read.variable_count == instance.variable_count
    assert all("every weight is 0" in each for each in read.warnings)
    assert contents(read)[2:] == contents(instance)[2:]
    assert falsified_sets(read) == falsified_sets(instance)


def test_pysat_formulas():
    formula = WCNF()
    formula.append([1, -3])
    formula.append([2], weight=0.1)
    assert contents(load(formula)) == (3, [[1, -3]], [[2]], [Decimal("0.1")])
    assert contents(load(CNF(from_clauses=[[1], [-1, 2]]))) == (2, [], [[1], [-1, 2]], [1, 1])
    for source, cause in [
        (CNF(from_clauses=[[1, 0]]), "0 is"),
        (3, "int"),
    ]:
        with pytest.raises(InputError, match=cause):
            load(source)
