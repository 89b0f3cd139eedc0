"""OPB, WBO and MCNF through the commands."""

import gzip
import json

import explorer
from tests.cli.processes import run
from tests.evaluation.test_pseudo_boolean_output import KNAPSACK, SOFT
from tests.formats.cases import write

MCNF = "h 1 2 0 / o1 3 -1 0 / o2 2 -2 0"


def test_a_list_from_compressed_standard_input_passes_verify(tmp_path):
    path = write(tmp_path, KNAPSACK, "case.txt")
    listed = run("-", "--batch", 20, input=gzip.compress(path.read_bytes())).stdout
    assert next(line for line in listed.splitlines() if line.startswith("v")) == "v x1 -x2 x3 -x4"
    assert "= 1.0000" in run("verify", path, "-", "--top-k", 20, input=listed.encode()).stdout


def test_convert_keeps_a_maximized_amount_and_the_rows(tmp_path):
    target = tmp_path / "knapsack.wcnf"
    assert "offset -13" in run("convert", write(tmp_path, KNAPSACK), target).stderr
    instance = explorer.load(target)
    (best,), (amount,) = explorer.top_k(instance, 1), instance.meaning.amounts
    assert (best.cost, amount.kind, amount.of(best.falsified_mask)) == (5, "maximized", 8)
    assert len(instance.rows) == 1
    assert best.v_line().startswith("v 1 -2 3 -4 ")


def test_evaluate_finds_all_three_formats(tmp_path):
    (folder := tmp_path / "instances").mkdir()
    for name, text in {"a.opb": KNAPSACK, "b.wbo": SOFT, "c.mcnf": MCNF}.items():
        write(folder, text, name)
    run("evaluate", folder, "--track", "anytime", "--output", tmp_path / "out")
    lines = (tmp_path / "out" / "results.jsonl").read_text().splitlines()
    assert sorted(json.loads(line)["costs"] for line in lines) == [["-8"], ["2"], ["2"]]
