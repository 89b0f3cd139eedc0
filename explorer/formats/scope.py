"""What a question adds to its instance, as results state it. A proof holds only under that."""

from collections.abc import Sequence

from explorer.text.blame import BY_NAME
from explorer.text.clause_names import literal_text
from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.instance import Instance

_MOST_NAMED = 50


def scope_notes(instance: Instance | None) -> list[str]:
    """`evaluation/scope.py` reads these back."""
    if instance is None:
        return []
    notes = list(instance.distinction.notes)
    if instance.assumed:
        notes.append(_assuming_note(instance))
    if (earlier := instance.meaning.earlier) is not None:
        weight = format_cost(instance.weight(len(instance.soft)))
        variables = counted(len(earlier), "variable")
        notes.append(f"near an earlier solution: a change costs {weight}, in {variables}")
    notes += [f"cap: {cap}" for cap in instance.caps]
    for place, group in enumerate(instance.first):
        notes.append(f"{'then' if place else 'first'}: {group} at its least")
    return notes


def _assuming_note(instance: Instance) -> str:
    return f"assuming {' '.join(map(str, instance.assumed))}"


def with_names(notes: Sequence[str], instance: Instance | None) -> list[str]:
    """For people, who know the assumed variables by their names and not by their numbers."""
    if instance is None or not (instance.assumed and instance.names):
        return list(notes)
    names = [literal_text(instance, each) for each in instance.assumed[:_MOST_NAMED]]
    rest = len(instance.assumed) - len(names)
    named = f"assuming {', '.join(names)}" + f" and {rest:,} more" * bool(rest)
    numbered, result = _assuming_note(instance), list[str]()
    for note in notes:
        if result and note.startswith(BY_NAME):
            result[-1] = f"{result[-1].rpartition(': ')[0]}: {note.removeprefix(BY_NAME)}"
        else:
            result.append(named if note == numbered else note)
    return result


def scope_fields(instance: Instance) -> dict[str, object]:
    """For JSON. It has only the parts that were asked for."""
    fields = dict[str, object]()
    if (variables := instance.distinction.variables) is not None:
        fields["over"] = variables.tolist()
    if (earlier := instance.meaning.earlier) is not None:
        fields["near"] = {"shared": len(earlier), "weight": instance.weight(len(instance.soft))}
    if instance.caps:
        fields["caps"] = dict(instance.caps)
    if instance.first:
        fields["first"] = instance.first
    return fields


def is_about_groups(instance: Instance) -> bool:
    """Then the results say what each group costs."""
    return bool(instance.caps or instance.first) or instance.meaning.earlier is not None
