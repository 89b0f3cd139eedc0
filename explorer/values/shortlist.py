"""The cheapest solutions in hand that keep a distance from one another."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Shortlist(Generic[Item]):
    """In order of cost, and of arrival among equals. `bits` are what distances are counted in."""

    def __init__(self, size: int, min_distance: int = 1) -> None:
        self.size = size
        self.revision = 0
        self._min_distance = min_distance
        self._order: list[tuple[int, bytes]] = []
        self._items: dict[bytes, Item] = {}
        self._costs: dict[bytes, int] = {}
        self._numbers: dict[bytes, int] = {}  # the bits, converted once

    def __len__(self) -> int:
        return len(self._order)

    def __iter__(self) -> Iterator[Item]:
        return (self._items[bits] for _, bits in self._order)

    def __getitem__(self, index: int) -> Item:
        return self._items[self._order[index][1]]

    def __contains__(self, bits: bytes) -> bool:
        return bits in self._items

    def has_room_for(self, cost: int) -> bool:
        return len(self) < self.size or (self.size > 0 and cost < self._order[-1][0])

    def add(self, item: Item, cost: int, bits: bytes) -> bool:
        """Whether it got in. It pushes out the dearer ones that are too near it."""
        if not self.has_room_for(cost) or (bits in self and cost >= self._costs[bits]):
            return False
        place = bisect_right(self._order, cost, key=lambda entry: entry[0])
        near = self._near(bits, number := self._number(bits))
        if near and near[0] < place:
            return False
        self._remove(near)
        self._order.insert(place, (cost, bits))
        self._items[bits], self._costs[bits], self._numbers[bits] = item, cost, number
        self.revision += 1
        self.resize(self.size)
        return True

    def drop_near(self, bits: bytes) -> None:
        if self._order:
            self._remove(self._near(bits, self._number(bits)))

    def resize(self, size: int) -> None:
        self.size = size
        self._remove([*range(size, len(self))])

    def _number(self, bits: bytes) -> int:
        return int.from_bytes(bits) if self._min_distance > 1 else 0

    def _near(self, bits: bytes, number: int) -> list[int]:
        places = enumerate(other for _, other in self._order)
        if self._min_distance == 1:
            return [next(at for at, other in places if other == bits)] if bits in self else []
        numbers, least = self._numbers, self._min_distance
        return [at for at, other in places if (number ^ numbers[other]).bit_count() < least]

    def _remove(self, places: list[int]) -> None:
        for place in reversed(places):
            _, bits = self._order.pop(place)
            del self._items[bits], self._costs[bits], self._numbers[bits]
            self.revision += 1
