from decimal import Decimal
from pathlib import PurePath

import pytest

from explorer.formats.cost_table import CostTable, read_cost_table
from explorer.values.errors import InputError
from tests.formats.cases import write


@pytest.mark.parametrize(
    "text",
    [
        "a.wcnf,12 / b.wcnf,-1 / d.wcnf,0.5",
        "instance, best_cost (-1 -> not known), any-time? / a.wcnf,12,True / b.wcnf,-1,True / "
        "d.wcnf,0.5,True",
        '\ufeffCosts /  / name;cost\r\n"a.wcnf";12\r\nb.wcnf;\r\n;\r\nd.wcnf;0,5\r\n',
        "a.wcnf\t13 / a.wcnf\t12 / b.wcnf\t-1 / d.wcnf\t5e-1".replace(" / ", "\n").encode("utf-16"),
    ],
)
def test_layouts(tmp_path, text):
    table = read_cost_table(write(tmp_path, text))
    assert table.costs == {"a.wcnf": 12, "b.wcnf": None, "d.wcnf": Decimal("0.5")}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no row"),
        ("a,1 / b", "line 2: a row needs"),
        ("a,1 / b,many", "line 2: 'many' is not a number"),
        ("a,1,000", "line 1: the cost is ambiguous"),
        ('a,"1,000"', "line 1: '1,000' is ambiguous"),
    ],
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_cost_table(write(tmp_path, text))


def test_names_carry_a_family():
    table = CostTable(dict.fromkeys(["red-x.wcnf.gz", "blue_wt-x.wcnf", "red-ax.wcnf", "y.wcnf"]))
    assert table.rows_for(PurePath("any/ax.wcnf.xz")) == ["red-ax.wcnf"]
    assert table.rows_for(PurePath("blue/x.wcnf.gz")) == ["blue_wt-x.wcnf"]
    assert table.rows_for(PurePath("any/x.wcnf")) == ["red-x.wcnf.gz", "blue_wt-x.wcnf"]
    assert table.rows_for(PurePath("y.wcnf.gz")) == ["y.wcnf"]
    assert table.rows_for(PurePath("z.wcnf")) == []
