"""Setting rules aside, the rules behind why, and groups."""

from explorer.exploration import Exploration
from explorer.modelling import Model
from tests.exploration.support import costs, settled


def outing(clash=True):
    model = Model("outing")
    beach, forest, rain = model.variables("{}", ["beach", "forest", "rain"]).values()
    model.require(beach ^ forest, "One place")
    model.require(rain, "It rains")
    if clash:
        model.require(~(rain & (beach | forest)), "Never out in the rain")
    model.wish(beach & rain, 3, "We swim", group="water")
    model.wish(beach, 1, "We sail", group="water")
    model.wish(forest, 5, "We walk")
    return model.instance()


def labels(rules):
    return [rule.label for rule in rules]


def test_a_rule_is_set_aside_until_undo_and_every_list_says_so(inline, tmp_path):
    with Exploration(outing()) as exploration:
        trouble = settled(exploration).explanation
        assert labels(trouble.conflict) == ["One place", "It rains", "Never out in the rain"]
        exploration.set_aside(*trouble.repair)
        assert costs(exploration) == [4, 5]
        assert exploration.verdict.startswith("With 1 rule set aside: Optimum 4")
        assert "set aside: Never out in the rain" in exploration.export_text("selected", "csv")
        exploration.save(path := tmp_path / "saved.json")
    with Exploration.open(path) as reopened:
        assert costs(reopened) == [4, 5]
        reopened.undo()
        assert not reopened.rows  # what is known breaks the rule
        reopened.set_aside(settled(reopened).explanation.conflict[1])
        assert all(not row.solution.value("rain") for row in reopened.rows)
        assert costs(reopened) == [4, 8]


def test_why_and_a_conflict_of_pins_name_the_rules(inline):
    with Exploration(outing(clash=False)) as exploration:
        why = settled(exploration).why(1)
        settled(exploration)
        assert (list(why.obstacles), labels(why.explanation.conflict)) == ([3], ["One place"])
        exploration.pin_variable("rain", False)
        assert labels(settled(exploration).explanation.conflict) == ["It rains"]


def test_a_group_is_scaled_in_one_step(inline):
    with Exploration(outing(clash=False)) as exploration:
        exploration.scale("water", "2")
        exploration.scale("water", "1.5")
        assert costs(exploration) == [5, 6]
        assert [text for text, _ in exploration.pins_in_words] == ["weights times 1.5 for water"]
        exploration.undo()
        assert costs(exploration) == [5, 8]
        exploration.scale("water", 1)
        assert not exploration.pins
