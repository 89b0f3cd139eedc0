"""Walks over nested things, which may be deeper than Python can recurse and may share parts."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")

_MOST_REPEATS = 10_000_000  # even, so that a count cut off here keeps its parity


def bottom_up(
    root: Item,
    parts_of: Callable[[Item], Sequence[Item]],
    key: Callable[[Item], Hashable] = id,
) -> Iterator[tuple[Item, Sequence[Item]]]:
    """Each item once, with its parts and after them, from left to right."""
    seen = {key(root)}
    parts = parts_of(root)
    path = [(root, parts, iter(parts))]
    while path:
        for part in path[-1][2]:
            if (mark := key(part)) not in seen:
                seen.add(mark)
                if parts := parts_of(part):
                    path.append((part, parts, iter(parts)))
                    break
                yield part, parts
        else:
            yield path.pop()[:2]


def leaves(
    root: Item, opened: Callable[[Item], Sequence[Item] | None], pairs_cancel: bool = False
) -> list[Item]:
    """What cannot be `opened` any further, from left to right and as often as it occurs.

    Sharing can double the occurrences at each level. Past millions of repeats each leaf is listed
    once, or with `pairs_cancel` once if it occurs an odd number of times.
    """
    found, pending = [], [root]
    seen: set[Item] = set()
    counted = False
    while pending:
        item = pending.pop()
        if (parts := opened(item)) is None:
            found.append(item)
            continue
        if not counted and item in seen:
            counts, counted = _occurrences(root, opened), True
            if sum(counts.values()) - len(counts) >= _MOST_REPEATS - 1:
                kept = (each for each, count in counts.items() if count % 2 or not pairs_cancel)
                return [each for each in kept if opened(each) is None]
        seen.add(item)
        pending += reversed(parts)
    return found


def _occurrences(root: Item, opened: Callable[[Item], Sequence[Item] | None]) -> Counter[Item]:
    order = list(bottom_up(root, lambda item: opened(item) or (), key=lambda item: item))
    counts = Counter({item: 0 for item, _ in order})
    counts[root] = 1
    for item, parts in reversed(order):
        for part in parts:
            count = counts[part] + counts[item]
            counts[part] = min(count, _MOST_REPEATS + count % 2)
    return counts
