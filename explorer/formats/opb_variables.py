"""The variables of an OPB or WBO file. Their numbers are known only when all names are."""

import re

import numpy as np

from explorer.building import Builder
from explorer.formats.limits import MAX_VARIABLE
from explorer.text.plain import quoted
from explorer.values.clauses import Clauses
from explorer.values.instance import Instance
from explorer.values.rows import Rows

_NUMBERED = re.compile(r"[xX]([1-9][0-9]*)")
_UNUSED_NAMED = 100_000  # with more, a sparse numbering would cost much more than its v-line


class Variables:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._made: dict[str | int, int] = {}  # `x7` and `X7` go by 7
        self._names: dict[str | int, str] = {}  # as first written
        self._folded: dict[str, str] = {}
        self.highest = 0  # of the numbers in names
        self.doubt: str | None = None

    @property
    def are_numbered(self) -> bool:
        return all(isinstance(key, int) for key in self._made)

    def __len__(self) -> int:
        return len(self._made)

    def variable_for(self, name: str) -> int:
        """As the builder numbers it."""
        key: str | int = name
        if match := _NUMBERED.fullmatch(name):
            if (key := int(match[1][:12])) > MAX_VARIABLE:
                raise ValueError(
                    f"{quoted(name)} exceeds the limit of {MAX_VARIABLE:,} for a variable"
                )
            self.highest = max(self.highest, key)
        if (other := self._folded.setdefault(name.casefold(), name)) != name and not self.doubt:
            reading = "one variable" if match else "two variables"
            self.doubt = f"{quoted(other)} and {quoted(name)} are read as {reading}"
        if key not in self._made:
            self._made[key], self._names[key] = self._builder.new_variable(), name
        return self._made[key]

    def numbered(self, instance: Instance, declared: int) -> Instance:
        """x1 to xn keep their numbers. Other names follow them, in the order of the file."""
        keys = list(self._made)
        if self.are_numbered:
            numbers, count = list(map(int, keys)), max(self.highest, declared)
            named = range(1, count + 1) if count - len(keys) <= _UNUSED_NAMED else sorted(numbers)
            names = {number: f"x{number}" for number in named}
        else:
            order = [key for key in keys if isinstance(key, str)]
            is_gapless = len(order) + self.highest == len(keys)
            places = dict(
                enumerate([*range(1, self.highest + 1), *order] if is_gapless else keys, 1)
            )
            number_of = {key: number for number, key in places.items()}
            numbers, count = [number_of[key] for key in keys], len(keys)
            names = {number: self._names[key] for number, key in places.items()}
        return _renumbered(instance, numbers, count).changed(names=names)


def _renumbered(instance: Instance, numbers: list[int], count: int) -> Instance:
    """The file's variables get these numbers, and the helpers follow `count`."""
    helpers = np.arange(instance.variable_count - len(numbers)) + count + 1
    table = np.concatenate([[0], numbers, helpers]).astype(np.int32)
    table = np.concatenate([table, -table[:0:-1]])

    def moved(clauses: Clauses) -> Clauses:
        return Clauses(table.take(clauses.literals), clauses.offsets)

    hard, rows = moved(instance.hard), instance.rows
    if rows is not None:
        weights, levels = rows.weights.tolist(), rows.levels.tolist()
        terms, marks = moved(rows.terms), moved(rows.marks)
        rows = Rows.encoded_in(hard, rows.encoding, terms, weights, marks, levels)
    return instance.changed(
        variable_count=count + len(helpers),
        hard=hard,
        soft=moved(instance.soft),
        rows=rows,
        first_helper=count + 1 if len(helpers) else None,
    )
