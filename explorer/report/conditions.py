"""Caps, priorities and staying near, in plain words. Whatever is proven holds only under them."""

from collections.abc import Sequence

from explorer.formats.scope import scope_notes
from explorer.report.plans import Plans
from explorer.text.clause_names import literal_text
from explorer.text.display import chips, paragraph
from explorer.text.wishes import figure
from explorer.values.distinction import BY_WISHES
from explorer.values.instance import Instance
from explorer.values.near import CHANGES

_MOST_FIXED = 50


def conditions(instance: Instance, plans: Plans) -> str:
    """A section. If plans from several searches differ in them, that is left to the notes."""
    instances = {each.instance for each in plans.solutions} or {instance}
    text, *others = {_paragraphs(each, plans.front is not None) for each in instances}
    return f"<section><h2>Conditions</h2>{text}</section>" if text and not others else ""


def other_notes(notes: Sequence[str], instance: Instance) -> list[str]:
    """Without those that only repeat the conditions."""
    repeated = scope_notes(instance.changed(distinction=BY_WISHES, assumed=()))
    return [note for note in notes if note not in repeated]


def _paragraphs(instance: Instance, with_assumptions: bool) -> str:
    parts = [
        paragraph(f"{cap.group} may cost at most {figure(cap.most)}.", lead="Cap:")
        for cap in instance.caps
    ]
    if instance.first:
        text = (
            f"{', then '.join(instance.first)}. The search was to make "
            f"{'each in turn' if len(instance.first) > 1 else 'its cost'} as low as possible, "
            "whatever that does to the other costs."
        )
        parts.append(paragraph(text, lead="First comes:"))
    if (earlier := instance.meaning.earlier) is not None:
        weights = instance.units[-len(earlier) :]
        ends = (figure(instance.amount(each)) for each in (weights.min(), weights.max()))
        text = (
            "each yes-or-no decision that differs from the earlier plan is a change, and costs "
            f"{' to '.join(dict.fromkeys(ends))} in the group {CHANGES}."
        )
        parts.append(paragraph(text, lead="Staying near:"))
    if with_assumptions and (assumed := instance.assumed):
        fixed = [literal_text(instance, each) for each in assumed[:_MOST_FIXED]]
        parts.append(chips(fixed, len(assumed), lead="Fixed for this search:"))
    return "".join(parts)
