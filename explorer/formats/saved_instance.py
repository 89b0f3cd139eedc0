"""How a saved exploration refers to its instance, and finds it again."""

import hashlib
import os
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from explorer.formats.limits import MAX_DIGITS, MAX_TEXT_BYTES, MAX_VARIABLE, refusal
from explorer.formats.loading import load
from explorer.formats.samples import samples
from explorer.formats.saved_fields import Field
from explorer.formats.saved_sums import sums_json, with_saved_sums
from explorer.text.plain import printable
from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import format_cost, to_units, unit_array
from explorer.values.errors import InputError
from explorer.values.family import Family, are_axes
from explorer.values.instance import Instance


def instance_hash(instance: Instance) -> str:
    """Of the clauses and weights, so that compressing the file or adding names changes nothing."""
    sizes = (instance.variable_count, len(instance.hard), len(instance.soft), instance.decimals)
    digest = hashlib.sha256(" ".join(map(str, sizes)).encode())
    for clauses in (instance.hard, instance.soft):
        digest.update(clauses.offsets.astype("<i8").tobytes())
        digest.update(clauses.literals.astype("<i4").tobytes())
    digest.update(" ".join(map(str, instance.units.tolist())).encode())
    return digest.hexdigest()


def whereabouts(instance: Instance, source: Path | None, target: Path) -> dict[str, Any]:
    if source is None or not os.path.isfile(source):
        return {"content": _content(instance)}
    for sample in samples():
        if source.samefile(sample.path):
            return {"sample": sample.name}
    source = source.parent.resolve() / source.name
    try:
        relative = Path(os.path.relpath(source, target.resolve().parent))
    except ValueError:  # on another drive
        relative = source
    return {"path": relative.as_posix(), "absolute_path": str(source)}


def _content(instance: Instance) -> dict[str, Any]:
    """All of the meaning but the path: that file is gone, or may hold something else."""
    lines = instance.meaning.hard_lines
    return {
        "variables": instance.variable_count,
        "hard": list(instance.hard),
        "soft": list(instance.soft),
        "weights": [format_cost(instance.amount(units)) for units in instance.units],
        "decimals": instance.decimals,
        "names": list(instance.names.items()),
        "labels": list(instance.labels.items()),
        "hard_labels": list(instance.meaning.hard_labels.items()),
        "groups": list(instance.meaning.groups.items()),
        "formulas": list(instance.meaning.formulas.items()),
        "first_definition": instance.meaning.first_definition,
        "first_helper": instance.meaning.first_helper,
        "last_in_file": instance.meaning.last_in_file,
        "shown": list(instance.meaning.shown),
        "hard_lines": None if lines is None else np.trim_zeros(lines, "b").tolist(),
        "warnings": list(instance.warnings),
        "v_names": instance.meaning.v_names,
        "families": [
            {"pattern": each.pattern, "axes": each.axes, "first": each.first}
            for each in instance.meaning.families
        ],
        **sums_json(instance),
    }


def _from_content(content: Field, title: str) -> Instance:
    count = content["variables"].integer(0, MAX_VARIABLE)
    decimals = content["decimals"].integer(0, MAX_DIGITS)

    def clauses(field: Field) -> Clauses:
        lists = [[each.integer(-count, count) for each in row.entries()] for row in field.entries()]
        if not all(map(all, lists)):
            raise field.error("has a 0 inside a clause")
        return Clauses.from_lists(lists)

    def texts(field: Field, highest: int) -> dict[int, str]:
        pairs = [pair.entries() for pair in field.entries_if_any()]
        if any(len(pair) != 2 for pair in pairs):
            raise field.error("must hold pairs of a number and a text")
        return {number.integer(1, highest): text.text() for number, text in pairs}

    hard, soft = clauses(content["hard"]), clauses(content["soft"])
    units = [to_units(weight.amount(), decimals) for weight in content["weights"].entries()]
    if len(units) != len(soft):
        raise content["weights"].error("must have one weight for each soft clause")
    names, labels = texts(content["names"], count), texts(content["labels"], len(soft))
    hard_labels = texts(content["hard_labels"], len(hard))
    shown = tuple(each.integer(1, count) for each in content["shown"].entries_if_any())
    definition, helper = content["first_definition"], content["first_helper"]
    last = content["last_in_file"]
    instance = Instance(
        count,
        hard,
        soft,
        unit_array(units),
        decimals,
        names,
        labels,
        hard_labels,
        title,
        shown=shown,
        groups=texts(content["groups"], len(soft)),
        formulas=texts(content["formulas"], len(soft)),
        first_definition=definition.integer(1, len(hard)) if definition.present else None,
        first_helper=helper.integer(1, count + 1) if helper.present else None,
        last_in_file=last.integer(1, count) if last.present else None,
        hard_lines=_lines(content["hard_lines"], len(hard)),
        warnings=tuple(printable(each.text()) for each in content["warnings"].entries_if_any()),
        v_names=content["v_names"].present and content["v_names"].flag(),
        families=tuple(_family(each, count) for each in content["families"].entries_if_any()),
    )
    return with_saved_sums(instance, content)


def _family(field: Field, count: int) -> Family:
    axes = [[each.text() for each in axis.entries()] for axis in field["axes"].entries()]
    first = field["first"].integer(1, count)
    if not are_axes(axes) or first + prod(map(len, axes)) > count + 1:
        raise field["axes"].error("must be lists of different texts, with a variable for each cell")
    return Family.in_a_row(field["pattern"].text(), axes, first)


def _lines(field: Field, count: int) -> Integers | None:
    if not field.present:
        return None
    lines = [each.integer(0, MAX_TEXT_BYTES) for each in field.entries()[:count]]
    return np.pad(np.array(lines, np.int64), (0, count - len(lines)))


def find_instance(reference: Field, saved: Path) -> Instance:
    digest, title = reference["sha256"].text(), printable(reference["title"].text())
    if reference["content"].present:
        instance = _from_content(reference["content"], title)
        if instance_hash(instance) != digest:
            raise reference["content"].error("has changed since the exploration was saved")
        return instance
    places, fault = _places(reference, saved), None
    for place in filter(os.path.isfile, places):
        try:
            instance = load(place)
        except InputError as error:
            fault = fault or f"its instance can no longer be read: {error}"
            continue
        if instance_hash(instance) == digest:
            return instance.changed(title=title)
        fault = fault or (
            f"its instance {place} has changed since the exploration was saved; "
            "put the earlier one back, or open the instance itself to start anew"
        )
    moved = (
        f"its instance {title} has moved: it is not at {' or '.join(map(str, places))}; put it "
        'beside the saved exploration, or correct "path" in that file'
    )
    raise refusal(str(saved), None, fault or moved)


def _places(reference: Field, saved: Path) -> list[Path]:
    """Where it was as seen from the saved file, where it was, and beside the saved file."""
    folder = saved.resolve().parent
    if reference["sample"].present:
        name = reference["sample"].text()
        return [each.path for each in samples() if each.name == name] or [folder / f"{name}.wcnf"]
    relative = Path(reference["path"].text())
    places = [folder / relative, Path(reference["absolute_path"].text()), folder / relative.name]
    return list(dict.fromkeys(Path(os.path.normpath(place)) for place in places))
