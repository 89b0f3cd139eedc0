"""The earlier solution of `near`, from a file."""

import gzip

import pytest

import explorer
from explorer.exploration import Exploration
from explorer.formats.restricted import restricted
from explorer.formats.results import results_text
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from tests.waiting import PATIENCE

PLAIN = explorer.Instance.from_lists([], [[1]], [1], 4)


def read(folder, content, instance=PLAIN):
    (path := folder / "earlier").write_bytes(content.encode() if type(content) is str else content)
    result = restricted(instance, Restriction(near=path))
    return result.meaning.earlier.tolist(), " | ".join(result.warnings)


def named(names, true=()):
    hard = [[number if name in true else -number] for number, name in enumerate(names, 1)]
    return explorer.Instance.from_lists(hard, [], [], names=dict(enumerate(names, 1)))


@pytest.mark.parametrize(
    "content",
    [
        "c any\no 3\ns OPTIMUM FOUND\nv 1 -2 -3 4\n",
        "v 1\r\nv -2 -3\r\nv 4 0\r\nv -1 2 3 4 0",
        "v 4 -3 -2 +1\nv -1 2 3 4\nv\n",
        "v 1001\nv 0110\n",
        "v 10\nv 01\n",
        "v 1 0 0 1\n",
        "v 1001 0\n",
        "v x1 -x2\nv ~x3 X4\nv -x1 x2\n",
        "SAT\n1 -2 -3 4 0\n",
        '{"x1": true, "x2": false, "x3": 0, "x4": 1}',
        'Warning: any\n{"solutions": [{"v_line": "v 1001"}, {"v_line": "v 0000"}]}',
        "v 1 -2 -3 4\n".encode("utf-16"),
        gzip.compress(b"v 1001\n", mtime=0),
    ],
)
def test_every_form_gives_the_first_solution(tmp_path, content):
    assert read(tmp_path, content) == ([1, -2, -3, 4], "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no solution to stay near"),
        ("s UNSATISFIABLE\nv\n", "no solution to stay near"),
        ('{"solutions": []}', "no solution to stay near"),
        ('{"solutions": [\n{"v_line": ', "damaged or cut off"),
        ('{"solutions": [{"v_line": 3}]}', "v_line must be text"),
        ("c\nv 1 2.5\n", "line 2: '2.5' is not a literal"),
        ("v 1 -1\n", "both true and false"),
        ("v 7 -8\n", "shares no variable"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises((explorer.InputError, explorer.UsageError), match=cause):
        read(tmp_path, content)


@pytest.mark.parametrize("v_format", ["literals", "bits"])
@pytest.mark.parametrize(
    ("names", "literals", "warning"),
    [
        ("abcd", [1, -2, 3, -4], None),
        ("abcde", [1, -2, 3, -4], "shares 4 of this model's 5 variables;"),
        ("ba", [-1, 2], "shares 2 of this model's 2 variables, and has 1 more"),
        ("dcbae", [-1, 2, -3, 4, -5], "3 others are taken to have been false"),
    ],
)
def test_our_json_is_matched_by_name(tmp_path, v_format, names, literals, warning):
    old = named("abcd", true="ac")
    text = results_text(old, list(explorer.top_k(old)), "json", v_format)
    found, warnings = read(tmp_path, text, named(names))
    assert found == literals
    assert warning in warnings if warning else not warnings
    with pytest.raises(explorer.UsageError, match="shares no variable"):
        read(tmp_path, text, named("wxyz"))


def test_a_v_line_of_another_length_is_doubted(tmp_path):
    assert "shares 2 of this model's 4 variables" in read(tmp_path, "v 1 -2")[1]
    assert "and has 1 more" in read(tmp_path, "v 10010")[1]
    assert "matched by number" in read(tmp_path, "v 10010", named("abcd"))[1]


def test_a_saved_exploration_gives_the_first_solution_in_view(tmp_path):
    with Exploration(named("abc", true="b"), Settings()) as exploration:
        assert exploration.wait(PATIENCE)
        exploration.save(path := tmp_path / "old.exploration.json")
    with pytest.warns(UserWarning, match="shares 2 of this model's 3 variables, and has 1 more"):
        outcome = explorer.solve(named("bzc", true="c"), near=(path, 2.5))
    assert outcome.solution.costs == {"changes": 5}
