"""A restriction whose earlier solution may be a file."""

import os
from dataclasses import replace

from explorer.values.instance import Instance
from explorer.values.restriction import Restriction


def restricted(instance: Instance, restriction: Restriction) -> Instance:
    """`Restriction.of`, where `near` may also be a path."""
    if not isinstance(restriction.near, str | os.PathLike):
        return restriction.of(instance)
    from explorer.formats.earlier import read_earlier  # its readers would slow every start

    values, doubt = read_earlier(restriction.near, instance)
    result = replace(restriction, near=values).of(instance)
    return result.changed(warnings=(*result.warnings, doubt)) if doubt else result
