"""What a question adds to its instance, as results state it. A proof holds only under that."""

from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.instance import Instance


def scope_notes(instance: Instance | None) -> list[str]:
    """`evaluation/scope.py` reads these back."""
    if instance is None:
        return []
    notes = list(instance.distinction.notes)
    if instance.assumed:
        notes.append(f"assuming {' '.join(map(str, instance.assumed))}")
    if (earlier := instance.meaning.earlier) is not None:
        weight = format_cost(instance.weight(len(instance.soft)))
        variables = counted(len(earlier), "variable")
        notes.append(f"near an earlier solution: a change costs {weight}, in {variables}")
    notes += [f"cap: {cap}" for cap in instance.caps]
    for place, group in enumerate(instance.first):
        notes.append(f"{'then' if place else 'first'}: {group} at its least")
    return notes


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
