"""A kernel's expressions as LLVM instructions."""

import ast
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from typing import Any

from llvmlite import ir

from explorer.engine.compiler.language import Array, fields_of
from explorer.engine.compiler.values import (
    ELEMENTS,
    REAL,
    WORD,
    Arithmetic,
    UntranslatableError,
    Value,
    constant,
    part_types,
)


class Expressions(Arithmetic):
    def __init__(self, function: Any, module_names: dict[str, Any]) -> None:
        self.prologue = ir.IRBuilder(function.append_basic_block())
        super().__init__(ir.IRBuilder(function.append_basic_block()))
        self.records: dict[str, Value] = {}  # the parameters that are, which cannot be assigned
        self._fields: dict[tuple[Any, str], Value] = {}
        self.variables: dict[str, Value] = {}  # their parts are the places where they are kept
        self._module_names = module_names

    @abstractmethod
    def call(self, function: Callable[..., Any], arguments: list[Value]) -> Value:
        """Call another function that is written in the language."""

    def evaluate(self, node: ast.expr) -> Value:
        builder = self.builder
        match node:
            case ast.Constant(number):
                return constant(number)
            case ast.Name(name) if name in self.records:
                return self.records[name]
            case ast.Name(name) if name in self.variables:
                kind, places = self.variables[name]
                return Value(kind, [builder.load(at, typ=at.allocated_type) for at in places])
            case ast.Name(name):
                return constant(self._module_names[name])
            case ast.Attribute(record, name):
                return self._field(self.evaluate(record), name)
            case ast.Subscript(array, ast.Slice(ast.expr() as first, ast.expr() as end, None)):
                return self._slice(*map(self.evaluate, (array, first, end)))
            case ast.Subscript():
                return self.load(self.locate(node))
            case ast.BinOp(left, operator, right):
                return self.operation(operator, self.evaluate(left), self.evaluate(right))
            case ast.UnaryOp(ast.USub(), operand):
                if (value := self.evaluate(operand)).kind is float:
                    return Value(float, [builder.fneg(*value.parts)])
                return self.operation(ast.Sub(), constant(0), value)
            case ast.UnaryOp(ast.Invert(), operand):
                return self.operation(ast.BitXor(), constant(-1), self.evaluate(operand))
            case ast.UnaryOp(ast.Not(), operand):
                return self.from_bit(builder.not_(self.truth(self.evaluate(operand))))
            case ast.Compare(left, [relation], [right]):
                operands = self.evaluate(left), self.evaluate(right)
                return self.from_bit(self.relation(relation, *operands))
            case ast.BoolOp(connective, [first, *others]):
                value = self.evaluate(first)
                rest = others[0] if len(others) == 1 else ast.BoolOp(connective, others)
                ways: list[Callable[[], Value]] = [partial(self.evaluate, rest), lambda: value]
                return self._either(value, *ways[:: 1 if isinstance(connective, ast.And) else -1])
            case ast.IfExp(test, chosen, otherwise):
                ways = [partial(self.evaluate, each) for each in (chosen, otherwise)]
                return self._either(self.evaluate(test), *ways)
            case ast.Call(ast.Name(name), arguments, []):
                return self._call_by_name(name, list(map(self.evaluate, arguments)))
            case ast.Call(ast.Attribute(ast.Name(module), name), arguments, []):
                function = getattr(self._module_names[module], name)
                return self.call(function, list(map(self.evaluate, arguments)))
        raise UntranslatableError("this expression is not in the language")

    def locate(self, node: ast.Subscript) -> Value:
        """A row, or an element as an array without dimensions."""
        indices = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        array = self.evaluate(node.value)
        return reduce(self.item, [self.integer(self.evaluate(each)) for each in indices], array)

    def item(self, array: Value, index: Any) -> Value:
        kind, (address, _, *rest) = array_kind(array), array.parts
        offset = reduce(self.builder.mul, rest, index)
        address = self.builder.gep(
            address, [offset], inbounds=True, source_etype=ELEMENTS[kind.dtype]
        )
        return Value(replace(kind, dimensions=len(rest)), [address, *rest])

    def load(self, place: Value) -> Value:
        if (kind := array_kind(place)).dimensions:
            return place
        number = self._mark(self.builder.load(place.parts[0], typ=ELEMENTS[kind.dtype]), place)
        if number.type == REAL:
            return Value(float, [number])
        return Value(int, [self.builder.sext(number, WORD)])

    def store(self, place: Value, value: Value) -> None:
        if array_kind(place).dimensions:
            raise UntranslatableError("a row is assigned element by element")
        (address,), element = place.parts, ELEMENTS[array_kind(place).dtype]
        if element == REAL:
            (number,) = self.convert(value, float)
        else:
            number = self.builder.trunc(self.integer(value), element)
        self._mark(self.builder.store(number, address), place)

    def _mark(self, access: Any, place: Value) -> Any:
        """Told that fields do not overlap, LLVM can keep a field's counters in registers."""
        if origin := array_kind(place).origin:
            note = self.builder.module.add_metadata
            field = note([origin, note(["fields"]), WORD(0)])
            access.set_metadata("tbaa", note([field, field, WORD(0)]))
        return access

    def _field(self, record: Value, name: str) -> Value:
        """Read once, at the function's start, which halves what LLVM has to go through."""
        if (key := (record.parts[0], name)) not in self._fields:
            builder, (position, array) = self.prologue, fields_of(record.kind)[name]
            kind, parts = array or int, []
            for offset, part_type in enumerate(part_types(kind), position):
                address = builder.gep(record.parts[0], [WORD(offset)], True, source_etype=WORD)
                parts.append(builder.load(address, typ=part_type))
                parts[-1].set_metadata("invariant.load", builder.module.add_metadata([]))
            self._fields[key] = Value(kind, parts)
        return self._fields[key]

    def _slice(self, array: Value, first: Value, end: Value) -> Value:
        address, *rest = self.item(array, self.integer(first)).parts
        length = self.integer(self.operation(ast.Sub(), end, first))
        return Value(array.kind, [address, length, *rest])

    def _either(self, test: Value, *ways: Callable[[], Value]) -> Value:
        """The first way's value if the test holds, and otherwise the second's."""
        builder, outcomes = self.builder, []
        with builder.if_else(self.truth(test)) as branches:
            for branch, way in zip(branches, ways, strict=True):
                with branch:
                    outcomes.append((way(), builder.block))
        kind, other = (value.kind for value, _ in outcomes)
        if isinstance(kind, Array) and isinstance(other, Array) and kind != other:
            kind, other = replace(kind, origin=None), replace(other, origin=None)
        if kind != other:
            raise UntranslatableError(f"one way gives {kind} and the other {other}")
        parts = [builder.phi(part_type) for part_type in part_types(kind)]
        for value, block in outcomes:
            for joined, part in zip(parts, value.parts, strict=True):
                joined.add_incoming(part, block)
        return Value(kind, parts)

    def _call_by_name(self, name: str, arguments: list[Value]) -> Value:
        match name, arguments:
            case "len", [Value(Array(), [_, length, *_])]:
                return Value(int, [length])
            case "min" | "max", [_, _, *_]:
                better = ast.Lt() if name == "min" else ast.Gt()
                return reduce(partial(self.extreme, better), arguments)
            case "abs", [number]:
                return self.absolute(number)
            case "int", [number] if number.kind is float:
                return self.truncated(number)
            case "int" | "float", [number]:
                kind = int if name == "int" else float
                return Value(kind, self.convert(number, kind))
            case "bool", [number]:
                return self.from_bit(self.truth(number))
            case "lowest_bit", [word]:
                return Value(int, [self.builder.cttz(self.integer(word), ir.IntType(1)(0))])
            case "bit_count", [word]:
                return Value(int, [self.builder.ctpop(self.integer(word))])
        return self.call(self._module_names[name], arguments)


def array_kind(value: Value) -> Array:
    if not isinstance(value.kind, Array):
        raise UntranslatableError(f"{value.kind} is not an array")
    return value.kind
