"""Python asks a formula for a truth value that it does not have yet. Who asks decides the answer.

A list that is searched may ask whether two things are the same. Any other answer would change a
model in silence. Only the instruction that Python is at tells the two apart.
"""

import opcode
from types import FrameType

from explorer.modelling.description import describe
from explorer.modelling.nodes import Comparison, Node, Not
from explorer.modelling.numbers import ModelError

_SEARCHES = frozenset({"index", "count", "remove"})


def no_truth_value(node: Node) -> ModelError:
    hints = [
        "write ~a, a & b, a | b, all_of(...) or any_of(...) in place of not, and, or, all and any",
        "to use a result in an if, ask a solution with solution.value(a)",
    ]
    if isinstance(node.operands[0] if isinstance(node, Not) else node, Comparison):
        hints += [
            "for 1 <= x <= 3 write (1 <= x) & (x <= 3), and for x in (1, 3) (x == 1) | (x == 3)",
            "for max(x, y) <= 3 require each, and for a cost of max(0, x - 3) "
            "write wish(x <= 3, weight, per_unit=True)",
            "compare an array or a series element by element, as all_of(x <= 3 for x in totals)",
        ]
    return ModelError(f"{describe(node):.60} has no truth value yet: " + ";\n".join(hints))


def is_in_operator(caller: FrameType) -> bool:
    return _instruction(caller).startswith("CONTAINS_OP")


def is_list_method(caller: FrameType, compared_at: int) -> bool:
    """Such a method compares and asks within one instruction."""
    is_one_call = caller.f_lasti == compared_at and "CALL" in _instruction(caller)
    return is_one_call and not _SEARCHES.isdisjoint(caller.f_code.co_names)


def is_and_or(caller: FrameType) -> bool:
    """Whether `and` or `or` picks a value here. In the condition of an `if`, they only jump."""
    return _instruction(caller).endswith("_OR_POP") or _instruction(caller, -1) == "COPY"


def _instruction(frame: FrameType, ahead: int = 0) -> str:
    return opcode.opname[frame.f_code.co_code[frame.f_lasti + 2 * ahead]]
