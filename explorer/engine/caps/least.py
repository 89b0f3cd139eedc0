"""The search for the least that some wishes can cost."""

from dataclasses import replace

from explorer.engine.caps.encoding import CapEncoding
from explorer.engine.requests import TopKRequest
from explorer.values.clauses import Integers
from explorer.values.distinction import BY_WISHES
from explorer.values.instance import Instance
from explorer.values.meaning import Meaning
from explorer.values.settings import Settings
from explorer.values.solution import Hints


def least_of(
    instance: Instance, members: Integers, settings: Settings, hints: Hints = ()
) -> TopKRequest:
    """With no other wishes. The caps count by those, so they are encoded first."""
    if instance.caps:
        encoding = CapEncoding(instance)
        instance, hints = encoding.instance, encoding.completed(hints)
    alone = instance.changed(
        soft=instance.soft.take(members),
        units=instance.units[members],
        meaning=Meaning(first_helper=instance.meaning.first_helper),
        distinction=BY_WISHES,
        first=(),
    )
    return TopKRequest(alone, replace(settings, algorithm="auto", trace=False, jobs=1), hints=hints)


def without_cap(instance: Instance, group: str) -> Instance:
    return replace(instance, caps=tuple(each for each in instance.caps if each.group != group))
