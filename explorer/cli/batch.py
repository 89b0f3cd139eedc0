"""`--batch K`: a top-k list, a diverse set or a spread, to standard output."""

from collections import deque
from collections.abc import Sequence
from contextlib import closing

from explorer.cli.console import Console
from explorer.cli.headless import HeadlessRun
from explorer.cli.printing import Printer
from explorer.engine.requests import DiverseRequest, SpreadRequest, TopKRequest
from explorer.formats.results import TABLE_FORMATS
from explorer.formats.scope import scope_notes
from explorer.text.plain import counted
from explorer.text.spreads import shortfall_text
from explorer.values.costs import format_cost
from explorer.values.findings import Spread
from explorer.values.frozen import frozen
from explorer.values.instance import Instance
from explorer.values.layout import require_families
from explorer.values.restriction import Restriction
from explorer.values.settings import ENDLESS, Settings
from explorer.values.solution import DiverseSet, Solution
from explorer.values.within import Within


@frozen
class Batch:
    console: Console
    run: HeadlessRun
    k: int
    settings: Settings
    within: Within | None
    printer: Printer
    unproven: bool
    restriction: Restriction

    def top_k(self, source: str, min_distance: int) -> int:
        instance, answer = self._read(source), self.run.answer
        notes = self._restrictions(instance, min_distance)
        writer = None if self.printer.format == "html" else self.printer.writer(instance, notes)
        kept: list[Solution] = []

        def put(rank: int, solution: Solution) -> None:
            if writer:
                self.console.write_soon(writer.add(rank, solution))
            else:
                kept.append(solution)

        if writer:
            self.console.write(writer.head())
        if instance:
            request = TopKRequest(
                instance, self.settings, min_distance, self.within, unproven=self.unproven
            )
            with closing(self.run.follow(request, self.k)) as answers:
                for _ in answers:
                    while answer.arrived:
                        put(answer.count, answer.arrived.popleft().solution)
        in_hand = answer.in_hand(self.k - answer.count)
        for rank, solution in enumerate(in_hand, answer.count + 1):
            put(rank, solution)
        exhausted, ending = answer.ending is not None, self._ending(len(in_hand))
        ending += self.run.why_none(instance, self.settings)
        if writer:
            bound = answer.lower_bound if self.unproven and self.run.cut_short else None
            self.console.write(writer.tail(exhausted, ending, bound))
        else:
            if exhausted:
                ending += ["no solution is left" if answer.count else "there is no solution"]
            self.printer.report(instance, kept, notes + ending)
        if instance:
            self._mention_unproven("fills the list with the best solutions in hand")
        return self.run.exit_code

    def _read(self, source: str) -> Instance | None:
        instance = self.run.read(source, self.restriction)
        if instance and self.printer.format in TABLE_FORMATS:
            require_families(instance)  # before the search, which may be long
        return instance

    def _ending(self, unproven_count: int) -> list[str]:
        answer, reason = self.run.answer, self.run.cut_short
        listed = counted(answer.count, "solution")
        if not reason:
            return [f"{listed} in all"] if self.k == ENDLESS else []
        share = (
            listed if self.k == ENDLESS else f"{answer.count:,} of {counted(self.k, 'solution')}"
        )
        notes = [f"{reason}: {share} proven"]
        if self.unproven and not answer.count:
            notes += self._unproven_optimum(any_known=unproven_count > 0)
        elif self.unproven and answer.lower_bound is not None:
            bound = format_cost(answer.lower_bound)
            notes.append(f"lower bound {bound} on the cost from rank {answer.count + 1} on")
        return notes

    def _unproven_optimum(self, any_known: bool) -> list[str]:
        answer, notes = self.run.answer, []
        if not any_known:
            notes.append(f"no solution is known yet; tried: {answer.tried or 'nothing yet'}")
        elif self.within:
            notes.append("the optimum is unproven, so the margin counts from the best in hand")
        if answer.lower_bound is not None:
            notes.append(f"lower bound {format_cost(answer.lower_bound)} on the optimum")
        return notes

    def _mention_unproven(self, effect: str) -> None:
        if self.run.timed_out and not self.unproven:
            self.console.say(f"The time is up. --unproven {effect}.")

    def diverse(self, source: str, work_limit: float | None) -> int:
        instance = self._read(source)
        best = None
        cheapest: list[Solution] = []
        if instance:
            # A work limit promises repetition.
            if self.printer.format == "html" and work_limit is None:
                settings = Settings(seed=self.settings.seed, sat_solver=self.settings.sat_solver)
                cheapest = self.run.glance(TopKRequest(instance, settings, 1, self.within), self.k)
            request = DiverseRequest(
                instance,
                self.k,
                self.settings,
                self.within,
                work_limit=work_limit,
                unproven=self.unproven,
            )
            deque(self.run.follow(request), maxlen=0)
            best = self.run.answer.set_or(DiverseSet.none_yet(instance))
        members = () if best is None else best.solutions
        notes = self._restrictions(instance) + ([self.run.cut_short] if self.run.cut_short else [])
        if best is not None and best.saturated and 0 < len(members) < self.k:
            enough = "1 solution covers" if len(members) == 1 else f"{len(members)} solutions cover"
            notes.append(f"{enough} all that can be covered, so there are fewer than {self.k}")
        if (
            best is not None
            and self.unproven
            and not best.proven
            and (best.provisional or not members)
        ):
            notes += self._unproven_optimum(any_known=bool(members))
        elif instance and instance.first and best is not None and not (members or best.proven):
            notes.append("no solution is yet known to cost the least in the groups that come first")
            self._mention_unproven("holds those groups at their best costs in hand")
        elif best is not None and self.within and not members and not best.proven:
            notes.append("no solution is yet known to lie within that margin of the optimum")
            self._mention_unproven("counts the margin from the best solution in hand")
        return self._print_set(instance, best, notes, cheapest)

    def spread(self, source: str) -> int:
        instance, best = self._read(source), None
        if instance:
            deque(
                self.run.follow(SpreadRequest(instance, self.k, self.settings, self.within)),
                maxlen=0,
            )
            best = self.run.answer.set_or(Spread.none_yet(instance))
        notes = [*self._restrictions(instance), *filter(None, [self.run.cut_short])]
        if best is not None and best.provisional:
            notes += self._unproven_optimum(any_known=bool(best.solutions))
        if best is not None and (shortfall := shortfall_text(best, self.k)):
            notes.append(shortfall)
        return self._print_set(instance, best, notes)

    def _print_set(
        self,
        instance: Instance | None,
        best: DiverseSet | Spread | None,
        notes: list[str],
        cheapest: Sequence[Solution] = (),
    ) -> int:
        notes = notes + self.run.why_none(instance, self.settings)
        self.printer.print_set(instance, best, notes, cheapest)
        return self.run.exit_code

    def _restrictions(self, instance: Instance | None, min_distance: int = 1) -> list[str]:
        notes = [f"within {self.within} of the optimum"] if self.within else []
        notes += scope_notes(instance)
        return notes + ([f"minimum distance {min_distance}"] if min_distance > 1 else [])
