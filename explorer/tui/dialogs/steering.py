"""The dialogs that change the question: pins, weights, the cost limit, the distance and k."""

import re
from collections.abc import Callable
from functools import partial

from explorer.exploration import Exploration, Mode
from explorer.exploration.earlier import staying_literal
from explorer.exploration.pins import OBJECTIVE_ADVICE
from explorer.text.clause_names import clause_name
from explorer.text.plain import plural
from explorer.text.wishes import (
    distance_noun,
    figure,
    rate_name,
    speaks_of_wishes,
    verb_for,
    weight_value,
    wish_text,
    words_for,
)
from explorer.tui.dialogs.base import Entry, Menu, Prompt
from explorer.tui.widgets.sections import Kind
from explorer.values.amounts import Amount
from explorer.values.costs import format_cost
from explorer.values.errors import UsageError
from explorer.values.near import CHANGES
from explorer.values.wishes import amount_at


def pin_menu(
    exploration: Exploration, kind: Kind, number: int, reweigh: Callable[[], None]
) -> Menu:
    """What would change the selected solution comes first."""
    instance, row = exploration.instance, exploration.selected
    if kind == "clause" and (amount := amount_at(instance, number)):
        return _amount_menu(exploration, amount, reweigh)
    if kind == "clause":
        about = clause_name(instance, number)
        entries = _holding(exploration, number)
        holds = row and not row.solution.falsified_mask[number - 1]
    else:
        about, pin = instance.variable_name(number), partial(exploration.pin_variable, number)
        entries = [
            Entry("t", "True in every solution", partial(pin, True)),
            Entry("f", "False in every solution", partial(pin, False)),
        ]
        holds = row and row.solution.value(number)
    if holds:
        entries.reverse()
    if kind == "clause":
        entries.append(Entry("w", "Change its weight", reweigh))
    noun = "wish" if kind == "clause" and speaks_of_wishes(instance) else kind
    return Menu(f"Pin a {noun}", about, entries + _removal(exploration, kind, number))


def _amount_menu(exploration: Exploration, amount: Amount, reweigh: Callable[[], None]) -> Menu:
    number, row = amount.first, exploration.selected
    sides = [row.solution.falsified_mask] if row else []
    about = f"#{number} {wish_text(exploration.listing.instance, number, sides)}"
    last = [
        Entry("w", f"Change its {rate_name(amount)}", reweigh),
        *_removal(exploration, "clause", number),
    ]
    if amount.is_objective:
        return Menu("Pin an objective", f"{about}. {OBJECTIVE_ADVICE}", last)
    grant, miss = _holding(exploration, number)
    if not sides or not (missed_by := amount.of(*sides)):
        return Menu("Pin a wish", about, [miss, grant, *last])
    title = f"No worse than here: miss it by at most {figure(missed_by).lstrip('-')}"
    hold = Entry("h", title, partial(exploration.pin_amount, number, row))
    return Menu("Pin a wish", about, [grant, hold, miss, *last])


def _holding(exploration: Exploration, number: int) -> list[Entry]:
    return [
        Entry(
            key,
            f"{verb_for(exploration.instance, grants).it.capitalize()} in every solution",
            partial(exploration.pin_clause, number, grants),
        )
        for key, grants in (("s", True), ("f", False))
    ]


def _removal(exploration: Exploration, kind: Kind, number: int) -> list[Entry]:
    pins = exploration.pins_on(kind, number)
    return [Entry("r", "Remove its pins", partial(exploration.unpin, *pins))] if pins else []


def weight_prompt(exploration: Exploration, number: int) -> Prompt:
    instance = exploration.instance
    if staying_literal(instance, number):
        return factor_prompt(exploration, CHANGES)
    original = weight_value(instance, number)
    what = rate_name(amount) if (amount := amount_at(instance, number)) else "weight"
    about = f"{clause_name(instance, number)} ({what} {original} in the file)"
    now = weight_value(exploration.listing.instance, number)
    return Prompt(f"New {what}", about, now, partial(exploration.reweigh, number))


def factor_prompt(exploration: Exploration, group: str) -> Prompt:
    if group == CHANGES and exploration.is_near:
        about = "What does each change from the earlier solution cost, beside the other wishes?"
        now = format_cost(exploration.change_weight)
        return Prompt("The weight of a change", about, now, exploration.reweigh_changes)
    about = f"Multiply the file's weights of all wishes in {group} by this. 1 restores them."
    return Prompt("Scale a group", about, "2", partial(exploration.scale, group))


def limit_prompt(exploration: Exploration) -> Prompt:
    about = (
        "How far above the optimum may a solution cost? Give an amount (5) or a percentage (10%). "
        "0 lists the optima, and an empty answer lifts the limit."
    )
    offer = exploration.wider_limit or str(exploration.within or "")
    return Prompt("Within", about, offer, exploration.limit)


def apart_menu(exploration: Exploration, ask: Callable[[Prompt], object]) -> Menu:
    instance, by = exploration.instance, exploration.tell_apart
    about = "Numbers as 1-40,52, or names as Ann *, where * stands for any text."
    keywords = (None, "named", "shown", "all")
    pattern = Prompt(
        "Variables", about, "" if exploration.over in keywords else str(exploration.over), by
    )
    wishes = f"The {words_for(instance).plural} that they {verb_for(instance, False).plain}"
    if instance.meaning.amounts:
        wishes = "The wishes that they miss, how far, and the terms of objectives"
    choices = {
        Entry("w", wishes, partial(by, None)): True,
        Entry("n", "The named variables", partial(by, "named")): instance.names,
        Entry(
            "s", "The variables that the file shows", partial(by, "shown")
        ): instance.meaning.shown,
        Entry("a", "All variables", partial(by, "all")): instance.variable_count,
        Entry(
            "p", "Variables by number or by a pattern of names", partial(ask, pattern)
        ): instance.variable_count,
    }
    about = "Solutions that agree in this count as one, and distances are counted in it."
    return Menu(
        "Tell solutions apart by", about, [entry for entry, fits in choices.items() if fits]
    )


def size_prompt(exploration: Exploration) -> Prompt:
    mode = exploration.mode

    def accept(text: str) -> None:
        if not re.fullmatch(r"[0-9]{1,20}", text.strip()):
            raise UsageError("give a whole number")
        exploration.switch(Mode(mode.kind, int(text)))

    if mode.is_set:
        return Prompt("k", "How many solutions may the set have?", str(mode.size), accept)
    nouns = plural(distance_noun(exploration.listing.instance))
    about = f"In how many {nouns} must each solution differ from all before it?"
    return Prompt("Minimum distance", about, str(mode.size), accept)
