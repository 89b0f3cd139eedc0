"""A kernel's values as LLVM's, and the instructions that compute with numbers."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from llvmlite import ir

from explorer.engine.compiler.language import FAULTS, Array

WORD, REAL, POINTER = ir.IntType(64), ir.DoubleType(), ir.PointerType()
ELEMENTS = {"int8": ir.IntType(8), "int32": ir.IntType(32), "int64": WORD, "float64": REAL}

Kind = type | Array  # `int`, which truth values are too, `float`, a record's class, or an array

_BY_ZERO, _NEGATIVE_SHIFT, _NAN, _TOO_LARGE = map(WORD, FAULTS)
_ON_INTEGERS: dict[type, str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.BitAnd: "and_",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
}
_ON_FLOATS: dict[type, str] = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_RELATIONS: dict[type, str] = {
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}


class UntranslatableError(Exception):
    """A kernel leaves the language."""


class Value(NamedTuple):
    """An array's parts are its address and its shape. Anything else has one."""

    kind: Kind
    parts: Sequence[Any]


def part_types(kind: Kind) -> list[Any]:
    if isinstance(kind, Array):
        return [POINTER, *[WORD] * kind.dimensions]
    return [WORD if kind is int else REAL if kind is float else POINTER]


def constant(number: object) -> Value:
    if isinstance(number, float):
        return Value(float, [REAL(number)])
    if isinstance(number, int) and -(1 << 63) <= number < 1 << 63:
        return Value(int, [WORD(int(number))])
    raise UntranslatableError(f"{number!r} is not a number of 64 bits")


def _is_small(number: Value) -> bool:
    """A constant that needs no check as a divisor or a shift count, which saves LLVM time."""
    return isinstance(part := number.parts[0], ir.Constant) and 0 < part.constant < 64


class Arithmetic(ABC):
    def __init__(self, builder: Any) -> None:
        self.builder = builder

    @abstractmethod
    def leave_if(self, condition: Any, fault: Any) -> None:
        """End the kernel with the fault of this number."""

    def convert(self, value: Value, kind: Kind) -> Sequence[Any]:
        """The value's parts as those of another kind, if nothing is lost."""
        if value.kind is int and kind is float:
            return [self.builder.sitofp(value.parts[0], REAL)]
        if value.kind != kind:
            raise UntranslatableError(f"{value.kind} stands where {kind} is needed")
        return value.parts

    def integer(self, value: Value) -> Any:
        return self.convert(value, int)[0]

    def truth(self, value: Value) -> Any:
        return self.relation(ast.NotEq(), value, constant(0))

    def from_bit(self, bit: Any) -> Value:
        return Value(int, [self.builder.zext(bit, WORD)])

    def relation(self, operator: ast.cmpop, left: Value, right: Value) -> Any:
        kind, operands = self._alike(left, right)
        builder, holds_for_nan = self.builder, isinstance(operator, ast.NotEq)
        on_floats = builder.fcmp_unordered if holds_for_nan else builder.fcmp_ordered
        return (builder.icmp_signed if kind is int else on_floats)(
            _RELATIONS[type(operator)], *operands
        )

    def operation(self, operator: ast.operator, left: Value, right: Value) -> Value:
        if isinstance(operator, ast.LShift | ast.RShift):
            return Value(int, [self._shift(operator, self.integer(left), right)])
        if isinstance(operator, ast.Div | ast.FloorDiv | ast.Mod) and not _is_small(right):
            self.leave_if(self.relation(ast.Eq(), right, constant(0)), _BY_ZERO)
        if isinstance(operator, ast.Div):
            left = Value(float, self.convert(left, float))
        kind, operands = self._alike(left, right)
        if kind is int and isinstance(operator, ast.FloorDiv | ast.Mod):
            return Value(int, [self._divide(*operands)[isinstance(operator, ast.Mod)]])
        name = (_ON_INTEGERS if kind is int else _ON_FLOATS)[type(operator)]
        return Value(kind, [getattr(self.builder, name)(*operands)])

    def extreme(self, better: ast.cmpop, first: Value, second: Value) -> Value:
        kind, (old, new) = self._alike(first, second)
        return Value(kind, [self.builder.select(self.relation(better, second, first), new, old)])

    def absolute(self, number: Value) -> Value:
        if number.kind is not float:
            return self.extreme(ast.Gt(), number, self.operation(ast.Sub(), constant(0), number))
        function = self.builder.module.declare_intrinsic("llvm.fabs", [REAL])
        return Value(float, [self.builder.call(function, number.parts)])

    def truncated(self, number: Value) -> Value:
        fits = self.relation(ast.Lt(), self.absolute(number), constant(2.0**63))
        is_nan = self.relation(ast.NotEq(), number, number)
        self.leave_if(self.builder.not_(fits), self.builder.select(is_nan, _NAN, _TOO_LARGE))
        return Value(int, [self.builder.fptosi(number.parts[0], WORD)])

    def _shift(self, operator: ast.operator, word: Any, count: Value) -> Any:
        """LLVM defines only counts from 0 to 63. It drops these checks where it sees `& 63`."""
        builder, places = self.builder, self.integer(count)
        is_left = isinstance(operator, ast.LShift)
        shifted = (builder.shl if is_left else builder.ashr)(word, places)
        if _is_small(count):
            return shifted
        self.leave_if(self.relation(ast.Lt(), count, constant(0)), _NEGATIVE_SHIFT)
        emptied = WORD(0) if is_left else builder.ashr(word, WORD(63))
        return builder.select(builder.icmp_unsigned("<", places, WORD(64)), shifted, emptied)

    def _alike(self, left: Value, right: Value) -> tuple[Kind, list[Any]]:
        kind = float if float in (left.kind, right.kind) else int
        return kind, [*self.convert(left, kind), *self.convert(right, kind)]

    def _divide(self, dividend: Any, divisor: Any) -> tuple[Any, Any]:
        """The quotient and the remainder. The machine rounds towards 0, and Python down."""
        builder = self.builder
        # The machine traps on the least integer by -1.
        negates = builder.icmp_signed("==", divisor, WORD(-1))
        dividend = builder.select(negates, builder.neg(dividend), dividend)
        divisor = builder.select(negates, WORD(1), divisor)
        remainder = builder.srem(dividend, divisor)
        rounded_up = builder.and_(
            builder.icmp_signed("!=", remainder, WORD(0)),
            builder.icmp_signed("<", builder.xor(remainder, divisor), WORD(0)),
        )
        quotient = builder.sub(builder.sdiv(dividend, divisor), builder.zext(rounded_up, WORD))
        return quotient, builder.sub(dividend, builder.mul(quotient, divisor))
