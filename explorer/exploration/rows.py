"""The rows of one list, and the selection among them, as better solutions come and go."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from explorer.exploration.matrix import Matrix
from explorer.exploration.query import Query, Row
from explorer.text.apart import what_sets_apart
from explorer.values.instance import Instance
from explorer.values.solution import Solution
from explorer.worker.answer import Listed


class Rows:
    """First what is `found` for good, then what is `passing`, and below the list what is `kept`.

    The selection stays in its place until the user has chosen a row. From then on it stays on
    that solution, which is kept if it drops out of the list, as are those that are held.
    """

    def __init__(self, instance: Instance, query: Query) -> None:
        self.instance = instance  # with the pins
        self.query = query
        self.found: list[Row] = []
        self.passing: list[Row] = []
        self.kept: list[Row] = []
        self.cursor = 0  # it may be one past the end, waiting for a row
        self.chosen = False
        self.revision = 0  # rises whenever `rows` changes
        self._held: list[Solution] = []
        self._places: dict[bytes, int] = {}  # in `found`
        self._matrix = Matrix.empty(instance)
        self._shown = (-1, self._matrix)
        self._apart: tuple[int, tuple[str, ...]] = (-1, ())

    @property
    def listed(self) -> list[Row]:
        return self.found + self.passing

    @property
    def listed_count(self) -> int:
        return len(self.found) + len(self.passing)

    @property
    def rows(self) -> list[Row]:
        return self.found + self.passing + self.kept

    @property
    def row_count(self) -> int:
        return self.listed_count + len(self.kept)

    def row(self, index: int) -> Row | None:
        for part in (self.found, self.passing, self.kept):
            if 0 <= index < len(part):
                return part[index]
            index -= len(part)
        return None

    def row_of(self, solution: Solution) -> Row | None:
        """The row with this solution, or one that counts as the same."""
        key = solution.identity
        if key in self._places:
            return self.found[self._places[key]]
        others = self.passing + self.kept
        return next((row for row in others if row.solution.identity == key), None)

    @property
    def selected(self) -> Row | None:
        return self.row(min(self.cursor, self.row_count - 1))

    def select(self, index: int, chosen: bool = True) -> None:
        self.cursor, self.chosen = index, chosen
        if self.kept:
            self._keep(self._chosen_row())

    def hold(self, solutions: Iterable[Solution]) -> None:
        self._held = list(solutions)
        self._keep(self._chosen_row())

    @property
    def matrix(self) -> Matrix:
        """Of the list, without what is kept."""
        if self._shown[0] != self.revision:
            extra = [row.solution for row in self.passing]
            self._shown = (self.revision, self._found_matrix().extended(extra))
        return self._shown[1]

    @property
    def apart(self) -> tuple[str, ...]:
        """For each member of a set, what sets it apart."""
        if self._apart[0] != self.revision and self.query.mode.is_set:
            members = [row.solution for row in self.passing]
            self._apart = self.revision, what_sets_apart(members, for_people=True)
        return self._apart[1]

    def _arrange(self, found: Sequence[Listed], passing: Sequence[Listed]) -> None:
        """Append to what is found, and replace what is passing."""
        chosen, earlier = self._chosen_row(), self.passing
        for listed in found:
            self._places[listed.solution.identity] = len(self.found)
            self.found.append(self._row(listed, len(self.found), self.found[-1:]))
        self.passing = []
        for index, listed in enumerate(passing):
            row = self._row(listed, self.listed_count, self.passing[-1:] or self.found[-1:])
            self.passing.append(_reused(row, earlier[index : index + 1]))
        self.revision += bool(found) or self.passing != earlier
        self._keep(chosen)
        self._found_matrix()  # a little at a time, so that nobody waits for all of it

    def _row(self, listed: Listed, index: int, above: list[Row]) -> Row:
        previous = above[0].solution if above else None
        return Row(listed.solution, index + 1, self.query, previous, listed.gain)

    def _chosen_row(self) -> Row | None:
        return self.row(self.cursor) if self.chosen else None

    def _keep(self, chosen: Row | None) -> None:
        earlier, self.kept = self.kept, []
        order = {row.solution.identity: row.rank for row in earlier}
        wanted = [*self._held, *([chosen.solution] if chosen else [])]
        for solution in sorted(wanted, key=lambda each: order.get(each.identity, 1 << 62)):
            if self.row_of(solution) is None:
                row = Row(
                    replace(solution, proven=False), self.row_count + 1, self.query, kept=True
                )
                self.kept.append(_reused(row, earlier))
        self.revision += self.kept != earlier
        if chosen and (row_now := self.row_of(chosen.solution)):
            self.cursor = row_now.rank - 1

    def _found_matrix(self) -> Matrix:
        new = self.found[len(self._matrix.solutions) :]
        self._matrix = self._matrix.extended([row.solution for row in new])
        return self._matrix


def _reused(row: Row, earlier: list[Row]) -> Row:
    """Front ends work a row's details out again only if it is another object."""
    content = (row.rank, row.gain, row.solution, row.previous)
    same = (old for old in earlier if (old.rank, old.gain, old.solution, old.previous) == content)
    return next(same, row)
