"""Further wishes for a question's own search, which leave the instance's caps as they are meant."""

import numpy as np

from explorer.exploration.pins import scaled_units
from explorer.values.caps import Cap
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import to_units, unit_array
from explorer.values.groups import group_members
from explorer.values.instance import Instance


def with_wishes(instance: Instance, factor: int, clauses: Clauses, weights: Integers) -> Instance:
    """Its own weights are multiplied by `factor`. The new ones are in units, and under no cap."""
    units = scaled_units(instance, factor, room=int(np.abs(weights.astype(object)).sum()))
    extended = instance.changed(
        soft=Clauses.join(instance.soft, clauses),
        units=unit_array(np.concatenate([units, weights.astype(units.dtype)])),
        earlier=None,
    )
    if not instance.caps:
        return extended
    unused = max(group_members(instance), key=len) + "'"
    added = dict.fromkeys(range(len(instance.soft) + 1, len(extended.soft) + 1), unused)
    caps = (
        Cap(group, instance.amount(to_units(most, instance.decimals) * factor))
        for group, most in instance.caps
    )
    return extended.changed(groups={**instance.meaning.groups, **added}, caps=tuple(caps))


def nearest_first(instance: Instance, falsified: Bools) -> Instance:
    """Of equally cheap solutions, the one wins whose falsified set is nearest to this one."""
    factor, nudges = len(instance.soft) + 1, np.where(falsified, -1, 1)
    if instance.caps:
        return with_wishes(instance, factor, instance.soft, nudges)
    units = scaled_units(instance, factor, room=1)
    return instance.changed(units=unit_array(units + nudges.astype(units.dtype)))
