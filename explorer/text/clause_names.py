"""A soft clause in words."""

from explorer.values.instance import Instance

_MOST_LITERALS = 200  # a clause may have millions, and nobody reads them


def clause_text(instance: Instance, number: int, most: int = _MOST_LITERALS) -> str:
    """A soft clause's literals by name: `tea or not coffee`."""
    start, end = instance.soft.offsets[number - 1 : number + 1].tolist()
    words = [
        ("not " if literal < 0 else "") + instance.variable_name(abs(literal))
        for literal in instance.soft.literals[start : min(end, start + most)].tolist()
    ]
    if end - start > most:
        words.append(f"{end - start - most:,} more")
    return " or ".join(words) or "empty clause"


def clause_label(instance: Instance, number: int) -> str:
    """Its label, or else its first literals."""
    return instance.labels.get(number) or clause_text(instance, number, most=8)


def clause_name(instance: Instance, number: int) -> str:
    """Its number, with its label or else its first literals."""
    label = instance.labels.get(number)
    return f"#{number} {label or f'({clause_text(instance, number, most=4)})'}"


def short_clause_name(instance: Instance, number: int) -> str:
    """For a list of several in one line."""
    if label := instance.labels.get(number):
        return f'"{label}"'
    start, end = instance.soft.offsets[number - 1 : number + 1].tolist()
    is_named = end == start + 1 and abs(int(instance.soft.literals[start])) in instance.names
    return f'"{clause_text(instance, number)}"' if is_named else f"#{number}"
