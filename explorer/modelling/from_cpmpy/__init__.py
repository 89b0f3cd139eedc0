"""A CPMpy model as an instance. Only this package needs CPMpy."""

from explorer.modelling.from_cpmpy.reading import instance_of

__all__ = ["instance_of"]
