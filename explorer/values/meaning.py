"""What an instance's variables and clauses mean to people, and where they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from explorer.values.amounts import Amount
from explorer.values.clauses import Integers
from explorer.values.family import Family


@dataclass(frozen=True, eq=False)
class Meaning:
    """No cost depends on it. Variables and clauses go by their numbers, from 1."""

    names: Mapping[int, str] = field(default_factory=dict)  # by variable
    labels: Mapping[int, str] = field(default_factory=dict)  # by soft clause
    hard_labels: Mapping[int, str] = field(default_factory=dict)
    title: str = "instance"
    path: Path | None = None
    warnings: tuple[str, ...] = ()
    shown: tuple[int, ...] = ()  # the variables of the file's `c ind` and `c p show` lines
    groups: Mapping[int, str] = field(default_factory=dict)  # by soft clause
    formulas: Mapping[int, str] = field(default_factory=dict)  # of those that have helpers
    first_definition: int | None = None  # hard clauses from this number on only define helpers
    hard_lines: Integers | None = None  # where each hard clause starts in the file
    first_helper: int | None = None  # variables from this one on are not the author's
    last_in_file: int | None = None  # if helpers are in the file too, and so known to other solvers
    amounts: tuple[Amount, ...] = ()  # the wishes that take several soft clauses, in order
    v_names: bool = False  # v-lines read `v x1 -x2`, by name and without helpers, as for OPB
    families: tuple[Family, ...] = ()  # the author's; `layout.families_of` infers others
    earlier: Integers | None = None  # the literals that `near` wishes for, in the last soft clauses
