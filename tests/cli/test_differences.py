"""`--over`, `--spread`, `--batch all` and `backbone`, and `verify` on their output."""

import csv
import json

import pytest

from tests.cli.processes import run

ROTA = """c var 1 Ann Mon
c var 2 Ann Tue
c var 3 Bo Mon
c var 4 Bo Tue
c ind 1 2 0
h 1 3 0
h 2 4 0
c label Ann is off on Monday
2 -1 0
c label Bo is off on Monday
1 -3 0
"""


@pytest.fixture
def rota(tmp_path):
    (path := tmp_path / "rota.wcnf").write_text(ROTA)
    return path


def verify(rota, output, *words, code=0):
    return run("verify", rota, "-", *words, input=output.encode(), code=code).stdout


@pytest.mark.parametrize(("over", "count"), [("named", 3), ("shown", 2), ("Bo *", 2), ("3", 1)])
def test_all_optima_over_variables_are_counted_and_verified(rota, over, count):
    output = run(rota, "--batch", "all", "--within", 0, "--over", over).stdout
    assert output.count("cost 1\nv ") == count
    assert output.endswith(f"c {count} solution{'s' * (count > 1)} in all\nv\n")
    assert "nothing wrong found" in verify(rota, output, "--top-k", 9)


def test_verify_tells_solutions_apart_as_the_list_says(rota):
    output = run(rota, 20, "--over", "all").stdout
    assert "score: 10/10" in verify(rota, output, "--top-k", 20)
    bare = output.partition("\n")[2]
    assert "the same falsified set" in verify(rota, bare, "--top-k", 20, code=3)
    assert "the same values" in verify(rota, bare, "--top-k", 20, "--over", "3", code=3)


def test_a_spread_says_what_sets_each_member_apart(rota):
    output = run(rota, 2, "--spread", "--over", "named", "--within", 1).stdout
    assert "c least distance 4 upper bound 4 proven\ns OPTIMUM FOUND\n" in output
    assert "c apart: alone has Ann Mon" in output
    assert "holds: no 2 lie farther apart" in verify(rota, output, "--spread", 2)
    rows = list(csv.DictReader(run(rota, 2, "--spread", "--format", "csv").stdout.splitlines()))
    assert 'alone satisfies "Ann is off on Monday"' in rows[0]["notes"]
    assert "What sets each apart" in run(rota, 2, "--spread", "--format", "html").stdout


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("c least distance 2 upper bound 4 unproven|s SATISFIABLE|v 0011|v 0111", "is 1, not 2"),
        ("s OPTIMUM FOUND|v 0011|v 0110", "not true that no 2 lie farther apart"),
        ("s OPTIMUM FOUND|v 0011", "not true that no further solution"),
        ("s SATISFIABLE|v 1100|v 1001", "no member is optimal"),
        ("c within 0 of the optimum|s SATISFIABLE|v 0011|v 1100", "costs 2, and the limit is 1"),
        ("s SATISFIABLE|v 0011|v 0011", "the same values"),
    ],
)
def test_verify_finds_each_fault_of_a_spread(rota, lines, cause):
    assert cause in verify(rota, lines.replace("|", "\n"), "--spread", 2, "--over", "all", code=3)


def test_too_narrow_a_limit_says_how_far_to_widen_it(rota):
    result = json.loads(run(rota, 3, "--spread", "--within", 0, "--format", "json").stdout)
    assert (len(result["solutions"]), result["needed_within"], result["proven"]) == (1, 2, True)
    assert "the limit admits only 1; for 3, widen it to 2, or 200%" in result["notes"]


def test_the_backbone_is_printed_with_names(rota):
    lines = run("backbone", rota).stdout.splitlines()
    assert sorted(lines[1:-2]) + lines[-2:] == [
        "false 1 Ann Mon",
        "falsified 2 Bo is off on Monday",
        "satisfied 1 Ann is off on Monday",
        "true 3 Bo Mon",
        "c 2 of 4 variables and 2 of 2 soft clauses are settled, and the others are open",
        "s COMPLETE",
    ]
    result = json.loads(run("backbone", rota, "--over", "Ann *", "--format", "json").stdout)
    assert [result[key] for key in ("literals", "falsified", "proven")] == [[-1], [2], True]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["2", "--over", "9"], "no variable 9"),
        (["2", "--over", "Cy *"], "no variable's name matches"),
        (["2", "--over", "1", "--diverse"], "takes no --over"),
        (["2", "--spread", "--diverse"], "choose one"),
        (["2", "--spread", "--min-distance", "2"], "choose one"),
        (["2", "--spread", "--algorithm", "linear"], "with --spread, --algorithm"),
        (["all", "--spread"], "needs a number"),
    ],
)
def test_what_does_not_go_together_is_named(rota, words, cause):
    done = run(rota, *words, code=2)
    assert cause in done.stderr
    assert not done.stdout
