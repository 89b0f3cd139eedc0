"""A table holds exactly the true variables: in every layout, from any source, after saving."""

import csv
import io
import pickle
from datetime import date
from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import explorer
from explorer.formats.saved import read_saved, saved_text
from explorer.formats.table_results import TableWriter
from explorer.text.tables import width_of
from explorer.values.layout import families_of
from explorer.values.solution import evaluate

WORDS = [
    "b",
    "a",
    "10",
    "9",
    "-1",
    "=1+1",
    "x,y",
    "<b>",
    "[red]",
    "看護師",
    'q"\\',
    "{}",
    "$a$",
    "é",
]
AXES = st.lists(
    st.lists(st.sampled_from(WORDS), min_size=1, max_size=3, unique=True), min_size=1, max_size=4
)
FEW = settings(max_examples=40, deadline=None, derandomize=True)


def with_true(instance, names):
    values = [instance.names.get(each + 1) in names for each in range(instance.variable_count)]
    return next(evaluate(instance, [np.array(values, bool)]))


def named(*names):
    return explorer.Instance.from_lists([], [], [], len(names), names=dict(enumerate(names, 1)))


def check_every_layout(solution, axes, true_keys):
    if len(axes) == 1:
        table = solution.table()
        assert table.rows == axes[0]
        assert {(row,) for row in table.rows if table[row, "chosen"] == "✓"} == true_keys
    for rows, columns in permutations(range(len(axes)), 2):
        table = solution.table(rows=rows, columns=columns)
        assert (table.rows, table.columns) == (axes[rows], axes[columns])
        for row, column in product(table.rows, table.columns):
            inside = [
                " ".join(value for at, value in enumerate(key) if at not in (rows, columns)) or "✓"
                for key in product(*axes)
                if key in true_keys and (key[rows], key[columns]) == (row, column)
            ]
            assert table[row, column] == ", ".join(inside)


@FEW
@given(AXES, st.randoms(use_true_random=False))
def test_a_table_holds_the_true_variables_also_after_saving(tmp_path_factory, axes, chance):
    folder, model = tmp_path_factory.mktemp("tables"), explorer.Model()
    first, second = model.variable("first"), model.variable("second")
    model.wish((first & second) | (~first & ~second))  # helpers come before the family's variables
    pattern = " | ".join(["{}"] * len(axes))
    model.variables(pattern, *axes)
    true_keys = {key for key in product(*axes) if chance.random() < 0.4}
    model.save(folder / "m.wcnf")
    (folder / "e.json").write_text(saved_text(model.instance(), None, folder / "e.json", {}))
    literals = {pattern.format(*key): key in true_keys for key in product(*axes)}
    for source in (
        model.copy(),
        pickle.loads(pickle.dumps(model)),
        folder / "m.wcnf",
        read_saved(folder / "e.json").instance,
    ):
        solution = next(explorer.top_k(source, 1, assume=literals, over="named"))
        check_every_layout(pickle.loads(pickle.dumps(solution)), axes, true_keys)


@FEW
@given(
    st.sampled_from(
        [("x[", ",", "]"), ("x[", "][", "]"), ("on_call_", "_", ""), ("x(", ", ", ")")]
    ),
    st.integers(1, 3).flatmap(
        lambda count: st.lists(
            st.tuples(*[st.sampled_from(["0", "2", "10", "11"])] * count), min_size=2, unique=True
        )
    ),
    st.randoms(use_true_random=False),
)
def test_families_are_inferred_with_numbers_in_order(style, keys, chance):
    names = {key: style[0] + style[1].join(key) + style[2] for key in keys}
    true_keys = {key for key in keys if chance.random() < 0.5}
    solution = with_true(named("tea", *names.values()), {"tea", *map(names.get, true_keys)})
    axes = [sorted(set(column), key=int) for column in zip(*keys, strict=True)]
    check_every_layout(solution, axes, true_keys)


@pytest.mark.parametrize(
    "names",
    [
        ["x1", "x2"],
        ["is_open", "is_red"],
        ["tea (hot)", "tea (cold)"],
        ["x[1]", "y[2]"],
        ["x[1]", "x[1,2]"],
        ["x[1,2]", "x[1, 2] ", "x[1,2]"],
        ["x[a]", "x['a']", "x[b]"],
        ["x['a,b']", "x['c,d']"],
        ["f(g(1),2)", "f(g(2),2)"],
        ["x[1,]", "x[2,]"],
        ["not x[1]", "not x[2]"],
        ["x[1]", "x[2]", "x[3] = 1", "x[4] = 1"],
        ["bit 0 of x[1]", "bit 2 of x[2]"],
        [f"x_{each}_{each}_{each}" for each in range(300)],
    ],
)
def test_names_that_only_look_like_a_family_give_no_table(names):
    with pytest.raises(explorer.UsageError, match=r"no table.*model\.variables.*x\[2,3\]"):
        with_true(named(*names), names).table()


def test_an_opb_file_has_a_table_and_words_keep_their_order(tmp_path):
    path = tmp_path / "a.opb"
    path.write_text("min: +1 x_10_1 +1 x_2_1 +1 x_2_2 ;\n+1 x_10_1 +1 x_2_2 >= 2 ;\n")
    assert str(explorer.solve(path).solution.table("x")) == "    1  2\n2   ·  ✓\n10  ✓  ·"
    table = with_true(named("x[Tue,n10]", "x[Mon,n2]"), ["x[Mon,n2]"]).table("x[{},{}]")
    assert (table.rows, table.columns, table["Mon", "n2"]) == (["Tue", "Mon"], ["n2", "n10"], "✓")


@pytest.mark.parametrize(("lowest", "highest"), [(-3, 12), (-3, 900), (0, 200)])
def test_cpmpy_arrays_show_their_values(tmp_path, lowest, highest):
    cp = pytest.importorskip("cpmpy")
    wanted = np.array([[lowest, 2, highest], [10, 0, 2]])
    grid = cp.intvar(lowest, highest, shape=(2, 3), name="grid")
    line, on = cp.intvar(0, 4, shape=2, name="line"), cp.boolvar(shape=(2, 2), name="on")
    model = cp.Model(grid == wanted, line == [4, 0], on == np.eye(2, dtype=int))
    solution = explorer.solve(model).solution
    assert solution.table().cells == wanted.astype(str).tolist()
    assert solution.table("grid", rows=1).cells == wanted.T.astype(str).tolist()
    assert str(solution.table("line")) == "   value\n0  4\n1  0"
    assert solution.table("on").cells == [["✓", ""], ["", "✓"]]


def test_headings_are_as_the_pattern_writes_them():
    model = explorer.Model()
    model.variables("<{}> at {:%d.%m.}", ["", "a"], [date(2024, 3, 1)])
    model.variables("{0[0]} meets {0[1]}", [("A", "B"), ("A", "C")])
    model.variables("never {}", [])
    assert [family.axes for family in families_of(model.instance())] == [
        (('""', "a"), ("01.03.",)),
        (("A, B", "A, C"),),
    ]


def test_mistakes_say_what_to_give():
    solution = explorer.solve("timetable").solution
    for arguments, advice in [
        ({"pattern": "{} on {}"}, r"give one of '\{\} \{\} \{\}'"),
        ({"rows": 3}, r"0 \(Logic, Algebra, ...\) or 1 \(Mon"),
        ({"columns": "Mon"}, "position of an axis"),
        ({"rows": 1, "columns": 1}, "two different"),
    ]:
        with pytest.raises(explorer.UsageError, match=advice):
            solution.table(**arguments)
    with pytest.raises(KeyError, match=r"no column 'Sun'.*Mon"):
        solution.table()["Logic", "Sun"]
    frame = solution.table(columns=0).to_pandas()
    assert (frame.shape, frame.loc["Mon", "Logic"]) == ((3, 6), "9:00")


def test_an_edited_file_loses_its_table_and_says_so(tmp_path):
    model, path = explorer.Model(), tmp_path / "m.wcnf"
    model.variables("{} on {}", ["A", "B"], range(25))
    model.save(path)
    text = path.read_text()
    assert families_of(explorer.load(path))[0].variables.shape == (2, 25)
    for old, new in (("var 1 A on 0", "var 1 C on 0"), ('"A", "B"', '"B", "A"'), ("y 1 ", "y 2 ")):
        path.write_text(text.replace(old, new))
        edited = explorer.load(path)
        assert not families_of(edited)
        assert "no longer fits" in edited.warnings[0]


def test_odd_names_stay_text_and_keep_the_columns_straight():
    rows, columns = ["=cmd|x", "看護師", "e\u0301", "a\nb\x1b"], ["<script>", "@b"]
    names = [f"x[{row},{column},+v]" for row in rows for column in columns]
    solution = with_true(named(*names), names)
    lines = str(solution.table()).split("\n")
    assert (len(lines), width_of("看護師"), width_of("e\u0301")) == (5, 6, 1)
    assert len(set(map(width_of, lines))) == 1
    assert "\x1b" not in "".join(lines)
    assert "&lt;script&gt;" in (html := solution.table()._repr_html_())
    assert "<script>" not in html
    text = "".join(TableWriter(solution.instance, "table-csv").add(1, solution))
    assert [row[3:] for row in csv.reader(io.StringIO(text))][:2] == [
        ["row", "<script>", "'@b"],
        ["'=cmd|x", "'+v", "'+v"],
    ]


def test_several_families_go_by_an_example_and_not_by_their_patterns():
    solution = with_true(named("x[1,1]", "x[1,2]", "y_1", "y_2"), ["y_1"])
    sheet, text = (
        "".join(TableWriter(solution.instance, format).add(1, solution))
        for format in ("table-csv", "table")
    )
    assert [row[3] for row in csv.reader(io.StringIO(sheet)) if row[:1] == ["solution"]] == [
        'row of "x[1,1]" and its like (1 by 2)',
        'row of "y_1" and its like (2)',
    ]
    assert '"y_1" and its like (2)' in text.splitlines()
