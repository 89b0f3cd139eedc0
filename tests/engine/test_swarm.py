"""Every technique beside every other, against brute force. `benchmarks/swarm.py` runs more."""

import ast
from pathlib import Path

from explorer import engine
from tests.swarm.cases import EVERYTHING, run_case
from tests.swarm.engines import STRATEGIES, THRESHOLDS

ENGINE = Path(engine.__file__).parent
CASES = 1000


def test_the_swarm():
    ran = set()
    for seed in range(CASES):
        try:
            ran |= run_case(seed)
        except Exception as error:
            error.add_note(f"Repeat it with: python benchmarks/swarm.py --first {seed} --cases 1")
            raise
    assert not EVERYTHING - ran, "these never ran"


def test_every_strategy_is_in_a_list():
    for package, names in STRATEGIES.items():
        assert (
            sorted(path.stem for path in (ENGINE / package / "strategies").glob("[!_]*.py"))
            == names
        )


def test_every_threshold_is_used_and_has_its_purpose():
    sources = "".join(path.read_text() for path in ENGINE.rglob("*.py"))
    table = (ENGINE / "tuning.py").read_text()
    for group, name, _ in THRESHOLDS:
        assert f"{group.__name__}.{name}" in sources
        rows = table[table.index(f"class {group.__name__}:") :].splitlines()
        assert "#" in rows[0] + next(row for row in rows if row.startswith(f"    {name}:")), name


_LAYOUTS = (
    "_SEARCHED _SATISFIED HEADER _ROOT IS_FALSE IS_TRUE UNIT LONG ASSUMED _TRUE _FALSE _BATCH"
)
_MARKERS = "DEAD END TOO_LARGE BROKEN UNREACHABLE FORBIDDING NOTHING _MIX _LARGEST"
_WIDTHS = "_ROOM LARGEST _HOPELESS _NEVER _TOTAL_WEIGHT _STEEPEST _EXACT_UP_TO _SEEDS_APART"
_ROUNDINGS = "_ZERO LEAST_PIVOT _SLACK _TIE _NUDGE _DIVISOR _BITS _PRIME"
_UNITS = "_QUANTILES _RESOLUTION _UNIT _PLAIN _FINE _WHOLE _BYTES_PER_LITERAL _BYTES_PER_CLAUSE"
_COUNTERS = "_HIGHEST_CAP _CLAUSES_PER_BIT"
_TERMS_OF_FORMULAS = "_TIGHT _LEAST_DOUBT _HOP _NOISES _SCALES _HEATS _INLINED_UP_TO"
_KINDS = _LAYOUTS, _MARKERS, _WIDTHS, _ROUNDINGS, _UNITS, _COUNTERS, _TERMS_OF_FORMULAS
NO_THRESHOLDS = {name for names in _KINDS for name in names.split()}


def test_no_threshold_stands_outside_the_table():
    found = {
        name.id
        for path in ENGINE.rglob("*.py")
        if path.name != "prices.py"
        for statement in ast.parse(path.read_text()).body
        if isinstance(statement, ast.Assign) and _is_number(statement.value)
        for name in ast.walk(statement.targets[0])
        if isinstance(name, ast.Name)
    }
    assert found == NO_THRESHOLDS


def _is_number(value):
    leaves = [node for node in ast.walk(value) if isinstance(node, ast.Constant | ast.Name)]
    return bool(leaves) and all(
        type(getattr(each, "value", None)) in (int, float) for each in leaves
    )
