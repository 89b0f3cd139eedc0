"""The search for the least that one group can cost."""

from explorer.engine.caps.encoding import CapEncoding
from explorer.values.clauses import Integers
from explorer.values.distinction import BY_WISHES
from explorer.values.groups import group_members
from explorer.values.instance import Instance
from explorer.values.meaning import Meaning


def only_group(instance: Instance, group: str) -> Instance:
    """With no other wishes. The caps count by those, so they are encoded first."""
    plain = CapEncoding(instance).instance if instance.caps else instance
    return only_wishes(plain, group_members(instance)[group])


def only_wishes(plain: Instance, members: Integers) -> Instance:
    return plain.changed(
        soft=plain.soft.take(members),
        units=plain.units[members],
        meaning=Meaning(first_helper=plain.meaning.first_helper),
        distinction=BY_WISHES,
        first=(),
    )
