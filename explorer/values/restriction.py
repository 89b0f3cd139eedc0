"""From an instance to the one that a question is about. Every front end takes this step."""

from dataclasses import dataclass
from typing import Any

from explorer.values.assumptions import assuming
from explorer.values.instance import Instance
from explorer.values.over import over, own_over


@dataclass(frozen=True)
class Restriction:
    """Each part is as the user gave it, and is checked when it meets an instance."""

    assume: Any = None
    over: Any = None

    def of(self, instance: Instance) -> Instance:
        restricted = assuming(instance, self.assume)
        is_kept = self.over is None and own_over(instance)
        return restricted if is_kept else over(restricted, self.over)
