"""A kernel's functions as LLVM's. Each is translated once for each kind of its arguments."""

import ast
import inspect
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from llvmlite import ir

from explorer.engine.compiler.expressions import Expressions, array_kind
from explorer.engine.compiler.language import Array, fields_of
from explorer.engine.compiler.values import (
    POINTER,
    WORD,
    Kind,
    UntranslatableError,
    Value,
    constant,
    part_types,
)

_INLINED_UP_TO = 160  # instructions; a larger function gains nothing, and is optimised twice


def translate(kernel: Callable[..., Any], name: str) -> str:
    """The text of an LLVM module whose only public function is the kernel, under this name.

    It has one more parameter: where to put the number of its fault, or 0.
    """
    module = ir.Module()
    hints = [parameter.annotation for parameter in inspect.signature(kernel).parameters.values()]
    kinds = [int if hint is bool else hint for hint in hints]
    body = _Function(module, kernel, kinds, "body").translate()
    signature = ir.FunctionType(*part_types(_result_kind(kernel)), [*body.ftype.args, POINTER])
    entry = ir.Function(module, signature, name)
    builder = ir.IRBuilder(entry.append_basic_block())
    outcome = builder.call(body, entry.args[:-1])
    builder.store(builder.extract_value(outcome, 1), entry.args[-1])
    builder.ret(builder.extract_value(outcome, 0))
    return str(module)


@cache
def _definitions(path: str) -> dict[str, ast.FunctionDef]:
    statements = ast.parse(Path(path).read_bytes()).body
    return {each.name: each for each in statements if isinstance(each, ast.FunctionDef)}


def _is_record(kind: Kind) -> bool:
    return not isinstance(kind, Array) and kind not in (int, float)


def _result_kind(function: Callable[..., Any]) -> Kind:
    """A function without a result gives 0."""
    return float if function.__annotations__.get("return") is float else int


class _Function(Expressions):
    """It returns its result and the number of its fault, or 0."""

    def __init__(
        self, module: Any, source: Callable[..., Any], kinds: Sequence[Kind], name: str
    ) -> None:
        self._source, self._kinds = source, kinds
        parameters = [part for kind in kinds for part in part_types(kind)]
        self._outcome = ir.LiteralStructType([*part_types(_result_kind(source)), WORD])
        self._function = ir.Function(module, ir.FunctionType(self._outcome, parameters), name)
        self._function.may_fault = False
        self._function.attributes.add("nounwind")
        self._function.linkage = "internal"
        self._loops: list[tuple[Any, Any]] = []  # where `continue` and `break` lead
        super().__init__(self._function, source.__globals__)

    def translate(self) -> Any:
        definition = _definitions(self._source.__code__.co_filename)[self._source.__name__]
        start, arguments = self.builder.block, iter(self._function.args)
        for parameter, kind in zip(definition.args.args, self._kinds, strict=True):
            parts = [next(arguments) for _ in part_types(kind)]
            if _is_record(kind):
                # So that reading its fields may be moved out of loops and branches.
                position, last = [*fields_of(kind).values()][-1]
                parts[0].attributes.dereferenceable = 8 * (position + len(part_types(last or int)))
                parts[0].attributes.align = 8
                self.records[parameter.arg] = Value(kind, parts)
            else:
                self._assign(ast.Name(parameter.arg), Value(kind, parts))
        self._run(definition.body)
        self._return(constant(0))
        self.builder.unreachable()
        self.prologue.branch(start)
        if sum(len(block.instructions) for block in self._function.blocks) > _INLINED_UP_TO:
            self._function.attributes.add("noinline")
        return self._function

    def call(self, function: Callable[..., Any], arguments: list[Value]) -> Value:
        module, kinds = self.builder.module, [argument.kind for argument in arguments]
        origins = [kind if isinstance(kind, Array) else kind.__name__ for kind in kinds]
        name = f"{function.__module__}.{function.__name__}{origins}"
        callee = module.globals.get(name) or _Function(module, function, kinds, name).translate()
        parts = [part for argument in arguments for part in argument.parts]
        outcome = self.builder.call(callee, parts)
        # In a recursion the callee is unfinished, and its faults are not yet known.
        if callee.may_fault or not callee.entry_basic_block.is_terminated:
            fault = self.builder.extract_value(outcome, 1)
            self.leave_if(self.truth(Value(int, [fault])), fault)
        return Value(_result_kind(function), [self.builder.extract_value(outcome, 0)])

    def leave_if(self, condition: Any, fault: Any) -> None:
        self._function.may_fault = True
        with self.builder.if_then(condition, likely=False):
            self.builder.ret(self.builder.insert_value(self._outcome(None), fault, 1))

    def _run(self, statements: Sequence[ast.stmt]) -> None:
        for statement in statements:
            try:
                self._run_one(statement)
            except (UntranslatableError, KeyError) as error:
                place = self._source.__code__.co_filename, statement.lineno, 1, None
                raise SyntaxError(f"no kernel can do this: {error}", place) from None

    def _run_one(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Expr(ast.Constant()):
                pass  # a docstring
            case ast.Expr(call):
                self.evaluate(call)
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(sources)):
                for target, value in zip(targets, [*map(self.evaluate, sources)], strict=True):
                    self._assign(target, value)
            case ast.Assign(targets, source):
                value = self.evaluate(source)
                for target in targets:
                    self._assign(target, value)
            case ast.AnnAssign(name, _, ast.expr() as source):
                self._assign(name, self.evaluate(source))
            case ast.AugAssign(ast.Subscript() as element, operator, source):
                place = self.locate(element)
                self.store(place, self.operation(operator, self.load(place), self.evaluate(source)))
            case ast.AugAssign(name, operator, source):
                self._assign(name, self.evaluate(ast.BinOp(name, operator, source)))
            case ast.If(test, chosen, otherwise):
                with self.builder.if_else(self.truth(self.evaluate(test))) as branches:
                    for branch, body in zip(branches, (chosen, otherwise), strict=True):
                        with branch:
                            self._run(body)
            case ast.While(test, body, []):
                self._loop(lambda: self.truth(self.evaluate(test)), lambda: None, body)
            case ast.For(target, ast.Tuple(items), body, []):
                self._unrolled(target, [*map(self.evaluate, items)], body)
            case ast.For(target, ast.Call(ast.Name("range"), limits, []), body, []):
                self._over_range(target, limits, body)
            case ast.For(target, source, body, []):
                self._over_array(target, self.evaluate(source), body)
            case ast.Break() | ast.Continue():
                self._jump(self._loops[-1][isinstance(statement, ast.Break)])
            case ast.Return(result):
                self._return(self.evaluate(result) if result else constant(0))
            case _:
                raise UntranslatableError("this statement is not in the language")

    def _assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Subscript):
            self.store(self.locate(target), value)
            return
        if not isinstance(target, ast.Name) or _is_record(value.kind):
            raise UntranslatableError(
                "only numbers and arrays are assigned, to variables and elements"
            )
        if target.id not in self.variables:
            places = [self._place_for(part) for part in part_types(value.kind)]
            self.variables[target.id] = Value(value.kind, places)
        kind, kept_at = self.variables[target.id]
        for part, place in zip(self.convert(value, kind), kept_at, strict=True):
            self.builder.store(part, place)

    def _place_for(self, part_type: Any) -> Any:
        place = self.prologue.alloca(part_type)
        place.type = POINTER  # llvmlite makes it a typed one
        return place

    def _return(self, value: Value) -> None:
        (result,) = self.convert(value, _result_kind(self._source))
        self.builder.ret(self.builder.insert_value(self._outcome(None), result, 0))
        self.builder.position_at_end(self._function.append_basic_block())

    def _jump(self, target: Any, go_on_at: Any = None) -> None:
        self.builder.branch(target)
        self.builder.position_at_end(go_on_at or self._function.append_basic_block())

    def _loop(
        self, test: Callable[[], Any], enter: Callable[[], None], body: Sequence[ast.stmt]
    ) -> None:
        head, inside, end = (self._function.append_basic_block() for _ in range(3))
        self._jump(head, head)
        self.builder.cbranch(test(), inside, end)
        self.builder.position_at_end(inside)
        enter()
        self._run_as_loop(body, head, end)
        self._jump(head, end)

    def _run_as_loop(self, body: Sequence[ast.stmt], onward: Any, end: Any) -> None:
        self._loops.append((onward, end))
        self._run(body)
        self._loops.pop()

    def _count(
        self, first: Any, end: Any, step: int, use: Callable[[Any], None], body: Sequence[ast.stmt]
    ) -> None:
        builder, counter = self.builder, self._place_for(WORD)
        builder.store(first, counter)

        def enter() -> None:
            index = builder.load(counter, typ=WORD)
            builder.store(builder.add(index, WORD(step), flags=["nsw"]), counter)
            use(index)

        is_before = partial(builder.icmp_signed, "<" if step > 0 else ">")
        self._loop(lambda: is_before(builder.load(counter, typ=WORD), end), enter, body)

    def _over_range(self, target: ast.expr, limits: list[ast.expr], body: list[ast.stmt]) -> None:
        *_, first, end = WORD(0), *(self.integer(self.evaluate(each)) for each in limits[:2])
        step = ast.literal_eval(limits[2]) if limits[2:] else 1
        self._count(first, end, step, lambda index: self._assign(target, Value(int, [index])), body)

    def _over_array(self, target: ast.expr, array: Value, body: list[ast.stmt]) -> None:
        array_kind(array)

        def use(index: Any) -> None:
            self._assign(target, self.load(self.item(array, index)))

        self._count(WORD(0), array.parts[1], 1, use, body)

    def _unrolled(self, target: ast.expr, items: list[Value], body: list[ast.stmt]) -> None:
        end = self._function.append_basic_block()
        for item in items:
            onward = self._function.append_basic_block()
            self._assign(target, item)
            self._run_as_loop(body, onward, end)
            self._jump(onward, onward)
        self._jump(end, end)
