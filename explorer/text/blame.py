"""Which assumptions and caps leave no solution, in words."""

from explorer.text.clause_names import literal_text
from explorer.values.caps import CapConflict
from explorer.values.instance import Instance

BY_NAME = "by name: "  # follows a note that ends in the same literals by number


def blame_notes(
    instance: Instance, conflict: tuple[int, ...] | None, caps: CapConflict | None
) -> list[str]:
    """`conflict` is None while it is open. There are no notes if the rules alone are at fault."""
    notes = [] if caps is None else caps.lines
    if notes and instance.assumed:  # each least cost counts under all of them
        notes = [f"under the assumptions, {note}" for note in notes]
    if conflict:
        together = "together"
        if caps is not None:
            together = "with that cap" if len(caps.caps) == 1 else "with those caps"
        notes.append(f"these assumptions cannot hold {together}: {' '.join(map(str, conflict))}")
        names = ", ".join(literal_text(instance, each) for each in conflict)
        return notes + [BY_NAME + names] * bool(instance.names)
    suspects = ["caps"] * bool(instance.caps and not caps) + ["assumptions"] * bool(
        instance.assumed
    )
    if conflict is None and suspects:
        notes.append(f"it is open which {' or '.join(suspects)} are at fault")
    return notes
