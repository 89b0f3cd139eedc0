"""An OPB or WBO text as an instance: constraints are rules or wishes, and objectives are groups."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from math import lcm
from typing import Any

from explorer.building import Builder, Clause, TooLargeError
from explorer.formats.blocks import Block
from explorer.formats.doubts import is_named
from explorer.formats.header import Header
from explorer.formats.limits import MAX_VARIABLE, located, refusal
from explorer.formats.mcnf_reader import objective_name
from explorer.formats.opb_grammar import Constraint, Grammar, Number, Objective, Top, WordError
from explorer.formats.opb_statements import Splitter, Statement
from explorer.formats.opb_variables import Variables
from explorer.text.plain import counted
from explorer.values.amounts import AmountKind
from explorer.values.costs import format_number
from explorer.values.errors import InputError
from explorer.values.instance import Instance

_WholeSum = tuple[list[tuple[int, int]], int | None, int | None]  # its terms, least and most

_LABEL_WORDS, _LAST_WORDS = 24, 4  # of a longer constraint, the first and the last are shown
# What lp_solve's format has beyond OPB, which it resembles.
_LINEAR_PROGRAM = re.compile(
    rb"/\*|^[ \t]*(?:(?:int|bin|sec|free) +[a-z_]|(?!min *:|max *:|soft *:)[a-z_]\w* *:.*[<>=])",
    re.IGNORECASE | re.MULTILINE,
)


class OpbReader:
    """`counts` are those that a comment at this `line` declares."""

    def __init__(self, name: str, counts: dict[str, int], line: int) -> None:
        self._name, self._counts = name, counts
        self._declared = counts.get("variable", 0)
        if self._declared > MAX_VARIABLE:
            cause = f"{self._declared:,} variables exceed the limit of {MAX_VARIABLE:,}"
            raise refusal(name, line, cause)
        self.header = Header("opb", self._declared, counts.get("constraint", 0), None, line)
        self._builder, self._splitter = Builder(), Splitter()
        self._variables = Variables(self._builder)
        self._grammar = Grammar(self._variables.variable_for)
        self._objectives: list[Objective] = []
        self._top: tuple[Top, int] | None = None  # with its line
        self._found: Counter[str] = Counter()
        self._labels: dict[str, int] = {}

    def feed(self, block: Block) -> None:
        for statement in self._splitter.statements(block):
            try:
                self._add(statement)
            except WordError as error:
                raise self._refusal(block, statement, error) from None
            except TooLargeError as error:
                raise refusal(self._name, statement.line, str(error)) from None

    def _refusal(self, block: Block, statement: Statement, error: WordError) -> InputError:
        cause = str(error)
        if _LINEAR_PROGRAM.search(block.text) or is_named(self._name, "lp"):
            cause = f"this is a linear program (LP), it seems, and not OPB: {cause}"
        return refusal(self._name, statement.line_of(error.index), cause)

    def _add(self, statement: Statement) -> None:
        parsed = self._grammar.parse(words := statement.words())
        if isinstance(parsed, Constraint):
            self._found["constraint"] += 1
            if parsed.weight is None:
                self._builder.require(self._clauses(parsed), self._label(words), statement.line)
            else:
                self._found["soft"] += 1
                opening = words.index("[")
                label = self._label(words[:opening] + words[opening + 3 :])
                self._builder.wish(self._one_clause(parsed), parsed.weight, label, None, label)
        elif isinstance(parsed, Objective):
            self._objectives.append(parsed)
        elif self._top:
            raise WordError(0, f"a second 'soft:', after that of line {self._top[1]}")
        else:
            self._top = parsed, statement.line

    def _label(self, words: list[str]) -> str:
        """No two are the same, since hard clauses that share a label are one rule."""
        if len(words) > _LABEL_WORDS:
            words = [*words[: _LABEL_WORDS - 2 * _LAST_WORDS], "...", *words[-_LAST_WORDS:]]
        text = " ".join(words).replace(" * ", " ")
        self._labels[text] = times = self._labels.get(text, 0) + 1
        return text if times == 1 else f"{text} ({times})"

    def _clauses(self, constraint: Constraint) -> list[Clause]:
        terms, relation, bound, _ = constraint
        if relation == ">=" and bound > 0:  # most constraints of most files are just clauses
            clause = [each[0] for factor, each in terms if factor >= bound and len(each) == 1]
            if len(clause) == len(terms):
                return [clause]
        return self._builder.clauses_within(*self._whole_sum(constraint))

    def _whole_sum(self, constraint: Constraint) -> _WholeSum:
        terms, relation, bound, _ = constraint
        scale = lcm(bound.denominator, *[factor.denominator for factor, _ in terms])
        whole = [(self._all_of(product), int(factor * scale)) for factor, product in terms]
        limit = int(bound * scale) + (relation == ">") - (relation == "<")
        return whole, None if "<" in relation else limit, None if ">" in relation else limit

    def _all_of(self, literals: list[int]) -> int:
        return literals[0] if len(literals) == 1 else self._builder.all_of(sorted(set(literals)))

    def _one_clause(self, constraint: Constraint) -> Clause:
        if len(clauses := self._clauses(constraint)) == 1:
            return clauses[0]
        terms, least, most = self._whole_sum(constraint)
        sides = [] if least is None else [self._builder.at_least(terms, least)]
        sides += [] if most is None else [-self._builder.at_least(terms, most + 1)]
        return [self._all_of(sides)]

    def _add_objective(self, objective: Objective, name: str) -> None:
        """A term counts where the clause of its negated literals is falsified."""
        factors: dict[tuple[int, ...], Number] = {}
        for factor, product in objective.terms:
            clause = tuple(sorted({-literal for literal in product}, key=abs))
            factors[clause] = factors.get(clause, 0) + factor
        steps = [(list(clause), Fraction(factor)) for clause, factor in factors.items() if factor]
        kind: AmountKind = "maximized" if objective.is_maximum else "minimized"
        self._builder.add_amount(kind, steps or [([], Fraction())], 1, name, name)

    def _stay_below(self, top: Number, line: int) -> None:
        costs = [(Fraction(wish.weight), wish.clause) for wish in self._builder.wishes]
        too_dear = top - sum(cost for cost, _ in costs if cost < 0)
        clauses = [clause for cost, clause in costs if cost >= too_dear]
        rest = [(cost, [-each for each in clause]) for cost, clause in costs if cost < too_dear]
        if sum(cost for cost, _ in rest if cost > 0) >= top:
            clauses += self._clauses(Constraint([*rest], "<", top, None))
        self._builder.require(clauses, f"soft: the cost is less than {format_number(top)}", line)

    def finish(self, **details: Any) -> Instance:
        if unfinished := self._splitter.unfinished:
            self._refuse_unfinished(unfinished)
        for number, objective in enumerate(self._objectives, 1):
            is_alone = len(self._objectives) == 1
            self._add_objective(objective, "objective" if is_alone else objective_name(number))
        if self._top and (top := self._top[0].cost) is not None:
            try:
                self._stay_below(top, self._top[1])
            except TooLargeError as error:
                raise refusal(self._name, self._top[1], str(error)) from None
        warnings = tuple(located(self._name, *each) for each in self._doubts())
        instance = self._builder.instance(**details, warnings=warnings, v_names=True)
        return self._variables.numbered(instance, self._declared)

    def _refuse_unfinished(self, statement: Statement) -> None:
        """Where several statements lack their `;`, the first is the one to name."""
        words = statement.words()
        try:
            self._grammar.parse(words)
        except WordError as error:
            if error.index < len(words) - 2:
                raise refusal(self._name, statement.line_of(error.index), str(error)) from None
        cause = "the file ends inside a statement: it is cut short, or lacks the last ';'"
        raise refusal(self._name, statement.line, cause)

    def _doubts(self) -> Iterator[tuple[int | None, str]]:
        variables, line = self._variables, self.header.line
        if "variable" in self._counts:
            if variables.are_numbered and variables.highest > self._declared:
                yield line, f"variable x{variables.highest} exceeds the declared {self._declared}"
            elif len(variables) > self._declared:
                declared = counted(self._declared, "variable")
                yield line, f"{declared} declared, {len(variables):,} found"
        for what, noun in (("constraint", "constraint"), ("soft", "soft constraint")):
            found = self._found[what]
            if (count := self._counts.get(what, found)) != found:
                hint = ", perhaps cut short" if found < count else ""
                yield line, f"{counted(count, noun)} declared, {found:,} found{hint}"
                break
        if variables.doubt:
            yield None, variables.doubt
        if is_named(self._name, "lp"):
            yield None, "it is read as OPB and not as a linear program: every variable is 0 or 1"
