"""A kernel's values as LLVM's, and the instructions that compute with numbers."""

import ast
from collections.abc import Sequence
from typing import Any, NamedTuple

from llvmlite import ir

from explorer.engine.compiler.language import Array

WORD, REAL, POINTER = ir.IntType(64), ir.DoubleType(), ir.PointerType()
ELEMENTS = {"int8": ir.IntType(8), "int32": ir.IntType(32), "int64": WORD, "float64": REAL}

Kind = type | Array  # `int`, which truth values are too, `float`, a record's class, or an array

_ON_INTEGERS: dict[type, str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.BitAnd: "and_",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
    ast.LShift: "shl",
    ast.RShift: "ashr",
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


class Arithmetic:
    def __init__(self, builder: Any) -> None:
        self.builder = builder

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
        compare = self.builder.icmp_signed if kind is int else self.builder.fcmp_ordered
        return compare(_RELATIONS[type(operator)], *operands)

    def operation(self, operator: ast.operator, left: Value, right: Value) -> Value:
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

    def _alike(self, left: Value, right: Value) -> tuple[Kind, list[Any]]:
        kind = float if float in (left.kind, right.kind) else int
        return kind, [*self.convert(left, kind), *self.convert(right, kind)]

    def _divide(self, dividend: Any, divisor: Any) -> tuple[Any, Any]:
        """The quotient and the remainder. The machine rounds towards 0, and Python down."""
        builder = self.builder
        remainder = builder.srem(dividend, divisor)
        rounded_up = builder.and_(
            builder.icmp_signed("!=", remainder, WORD(0)),
            builder.icmp_signed("<", builder.xor(remainder, divisor), WORD(0)),
        )
        quotient = builder.sub(builder.sdiv(dividend, divisor), builder.zext(rounded_up, WORD))
        return quotient, builder.sub(dividend, builder.mul(quotient, divisor))
