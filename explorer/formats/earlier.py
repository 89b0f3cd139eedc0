"""The earlier solution of `near`, from a file: our JSON, a saved exploration, or v-lines."""

import json
import os
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from explorer.formats.blocks import decode, read_blocks
from explorer.formats.first_v_line import first_values
from explorer.formats.limits import refusal
from explorer.formats.saved import FORMAT, read_saved
from explorer.formats.saved_fields import Field
from explorer.formats.saved_instance import instance_hash
from explorer.formats.solver_output import Line, parse_solver_output
from explorer.formats.streams import display_name
from explorer.text.plain import counted
from explorer.values.instance import Instance
from explorer.values.layout import families_of
from explorer.values.near import Earlier, decisions_of, values_by_key
from explorer.values.solution import unpack
from explorer.values.v_lines import v_line_length

_BARE_LITERALS = re.compile(r"\s*(?:SAT(?:ISFIABLE)?\s)?([-+\d\s]++)")  # as MiniSat writes them
_JSON_START = re.compile(r"^[ \t]*+(?=\{)", re.MULTILINE)  # warnings may stand before it
_MOST_NAMED = 5
_NO_SOLUTION = "it holds no solution to stay near"


class Reading(NamedTuple):
    values: Earlier
    doubt: str = ""  # why the values may not mean what they seem to


def read_earlier(path: str | os.PathLike[str], instance: Instance) -> Reading:
    """Of several solutions, the first. Raises `InputError`."""
    name, blocks = display_name(path), list(read_blocks(path))
    text = decode(b"".join(block.text for block in blocks))
    lines = parse_solver_output(blocks).v_lines
    if not lines and (start := _JSON_START.search(text)):
        return _from_json(Field(_parsed(text, start.end(), name), name), instance)
    if not lines and (bare := _BARE_LITERALS.fullmatch(text)):
        lines = [Line(1, bare[1].encode())]
    if not (values := first_values(lines, instance, name)):
        raise refusal(name, None, f"{_NO_SOLUTION}: give the output of --format json, or a v-line")
    return _from_v_line(values, instance)


def _parsed(text: str, start: int, name: str) -> object:
    try:
        return json.JSONDecoder(parse_float=str).raw_decode(text, start)[0]
    except json.JSONDecodeError as error:
        raise refusal(name, error.lineno, f"the JSON is damaged or cut off: {error.msg}") from None
    except (ValueError, RecursionError):
        raise refusal(
            name, None, "the JSON is nested too deeply, or has an endless number"
        ) from None


def _from_v_line(values: Earlier, instance: Instance) -> Reading:
    highest = max((key for key in values if isinstance(key, int)), default=0)
    lengths = (0, v_line_length(instance), max(instance.names, default=0))
    if not instance.names or highest in lengths:
        return Reading(values)
    return Reading(
        values,
        f"the earlier solution has {counted(highest, 'variable')} and no names, so they are "
        "matched by number; if the variables have changed, give the output of --format json",
    )


def _from_json(document: Field, instance: Instance) -> Reading:
    if document["format"].value == FORMAT:
        return Reading(_from_exploration(document, instance))
    if document.value and all(value in (0, 1) for value in document.value.values()):
        return Reading(document.value)  # truth values by name
    solutions = [document] if document["v_line"].present else document["solutions"].entries_if_any()
    if not solutions:
        raise refusal(document.file, None, _NO_SOLUTION)
    v_line = Line(0, solutions[0]["v_line"].text().removeprefix("v").strip().encode())
    values = first_values([v_line], instance, document.file)
    true_names = [each.text() for each in solutions[0]["true_names"].entries_if_any()]
    if not (instance.names and true_names) or isinstance(next(iter(values), 0), str):
        return _from_v_line(values, instance)
    return _from_true_names(true_names, values, instance)


def _from_true_names(true_names: list[str], by_number: Earlier, instance: Instance) -> Reading:
    """The false variables have no names in the file, so only the v-line can tell what is new."""
    values, names = dict.fromkeys(true_names, True), instance.names
    if values.keys().isdisjoint(instance.variables_by_name):
        return Reading(values)
    true_numbers = [int(number) for number, value in by_number.items() if value]
    known = [names[number] for number in true_numbers if number in names]
    kept = [name for name in true_names if name in instance.variables_by_name]
    false = [each for each in decisions_of(instance).tolist() if names[each] not in values]
    if is_numbered_alike := known[: len(kept)] == kept:
        # A variable that was true and had no name was a helper, and helpers come last.
        last = instance.variables_by_name[kept[-1]]
        helpers = (each for each in true_numbers if each > last and each in names)
        end = next(helpers, len(by_number) + 1) if kept == true_names else len(by_number) + 1
        false = [each for each in false if each < end]
    renamed = not is_numbered_alike or kept != true_names
    newcomers = _newcomers(instance, true_names) if renamed else {}
    free = {each for variables in newcomers.values() for each in variables}
    values |= {names[each]: False for each in false if each not in free}
    if not free.isdisjoint(false):
        listed = ", ".join(map(repr, list(newcomers)[:_MOST_NAMED]))
        return Reading(
            values,
            "the earlier solution is of another version of the model; what has no part in it "
            f"is taken to be new: {listed}{', ...' * (len(newcomers) > _MOST_NAMED)}",
        )
    if not false or (is_numbered_alike and len(by_number) == v_line_length(instance)):
        return Reading(values)
    return Reading(
        values,
        "the earlier solution is of another version of the model, and names only its true "
        f"variables: {len(false):,} others are taken to have been false, though some may be new",
    )


def _newcomers(instance: Instance, true_names: list[str]) -> dict[str, list[int]]:
    """The rows and columns of tables in which nothing was true, with their variables.

    If a new nurse counted as having been off, the fewest changes would give them no work.
    """
    by_name = instance.variables_by_name
    true = [by_name[name] for name in true_names if name in by_name]
    gone = "\n".join(name for name in true_names if name not in by_name)
    found = dict[str, list[int]]()
    for family in families_of(instance):
        was_true = np.isin(family.variables, true)
        if family.index_count < 2 or not was_true.any():  # in a list, it was just not chosen
            continue
        for axis, values in enumerate(family.axes[: family.index_count]):
            for place, value in enumerate(values):
                if was_true.take(place, axis).any():
                    continue
                # A day on which only those worked who have left is no new day.
                if not re.search(rf"(?<!\w){re.escape(value)}(?!\w)", gone):
                    variables = family.variables.take(place, axis)
                    found.setdefault(value, []).extend(variables[variables > 0].tolist())
    return found


def _from_exploration(document: Field, instance: Instance) -> Earlier:
    """The first solution of the list that was in view."""
    is_same = document["instance"]["sha256"].value == instance_hash(instance)
    saved = read_saved(Path(document.file), instance if is_same else None)
    lists = saved.exploration["lists"].entries()
    listing = lists[saved.exploration["in_view"].integer(0, len(lists) - 1)]
    if not (solutions := listing["solutions"].entries() + listing["unproven"].entries_if_any()):
        raise refusal(document.file, None, _NO_SOLUTION)
    packed, count = solutions[0]["values"], saved.instance.variable_count
    if not re.fullmatch(r"(?:[0-9a-f]{2})*+", packed.text()) or 4 * len(packed.text()) < count:
        raise packed.error(f"is not an assignment of {counted(count, 'variable')}")
    return values_by_key(saved.instance, unpack(bytes.fromhex(packed.text()), count), instance)
