"""The backbone of the list in view, found while the processor has nothing better to do."""

from explorer.engine.requests import BackboneRequest
from explorer.exploration.all_listings import AllListings
from explorer.exploration.interrupts import interrupts_held
from explorer.exploration.listing import Listing, settings_for
from explorer.exploration.pins import Pins
from explorer.exploration.questions import SharedByAll
from explorer.values.findings import Backbone
from explorer.values.within import ONLY_OPTIMA, Within

_HINTS = 30
_MOST_KEPT = 8


class Backbones:
    """One for each set of pins and limit. Only the one in view searches."""

    def __init__(self, all_listings: AllListings) -> None:
        self._all_listings = all_listings
        self._questions: dict[tuple[Pins, Within], SharedByAll] = {}

    def of(self, listing: Listing, may_start: bool) -> Backbone | None:
        """It starts once the optimum is proven and the list rests."""
        pins, all_listings = listing.query.pins, self._all_listings
        key = (pins, listing.query.within or ONLY_OPTIMA)
        is_due = may_start and key not in self._questions and not listing.running
        if is_due and (optimum := all_listings.optimum(pins)):
            instance = all_listings.steered(pins)
            hints = all_listings.known.hints([], instance, pins, _HINTS)
            known = (optimum.told_apart_by(instance.distinction),)
            request = BackboneRequest(
                instance, settings_for(all_listings.settings, ["auto"]), key[1], known, hints
            )
            with interrupts_held():
                self._forget_unfinished()
                self._questions[key] = SharedByAll(request)
        return self._questions[key].backbone if key in self._questions else None

    @property
    def running(self) -> bool:
        return any(question.running for question in self._questions.values())

    def poll(self) -> bool:
        return sum(question.poll() for question in self._questions.values()) > 0

    def close(self) -> None:
        for question in self._questions.values():
            question.close()

    def _forget_unfinished(self) -> None:
        self.close()
        finished = [each for each in self._questions.items() if each[1].backbone.proven]
        self._questions = dict(finished[-_MOST_KEPT:])
