"""From an instance to the one that a question is about. Every front end takes this step."""

from typing import Any

from explorer.values.assumptions import assuming
from explorer.values.frozen import frozen
from explorer.values.groups import capped
from explorer.values.instance import Instance
from explorer.values.near import near
from explorer.values.over import over, own_over


@frozen
class Restriction:
    """Each part is as the user gave it, and is checked when it meets an instance."""

    assume: Any = None
    over: Any = None
    caps: Any = None
    first: Any = None
    near: Any = None
    near_weight: Any = 1

    def of(self, instance: Instance) -> Instance:
        is_kept = self.over is None and own_over(instance)
        restricted = near(assuming(instance, self.assume), self.near, self.near_weight)
        restricted = capped(restricted, self.caps, self.first)
        return restricted if is_kept else over(restricted, self.over)
