"""Kernels by name: from this process, from the cache, or else from the compiler."""

import inspect
from collections.abc import Callable, Sequence
from functools import cache as remembered
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from explorer.engine.compiler import cache
from explorer.engine.compiler.language import fields_of

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_codes: dict[str, bytes] = {}


class KernelError(Exception):
    """A kernel cannot be compiled, linked or executed here. The message says which, and why."""


class Supplier:
    """Gets a search its kernels. This one lets each be compiled at its first use, which waits."""

    def order(self, names: Sequence[str]) -> None:
        """These will be needed."""

    def is_ready(self, name: str, timeout: float = 0) -> bool:
        """False while someone else is compiling it."""
        return True


def is_compiled(name: str) -> bool:
    if name not in _codes and (code := cache.read(name)):
        receive(name, code)
    return name in _codes


def receive(name: str, code: bytes) -> None:
    _codes[name] = code


def code_of(name: str) -> bytes:
    if not is_compiled(name):
        from explorer.engine.compiler.machine_code import compile_kernel

        receive(name, compile_kernel(import_module(f"explorer.engine.kernels.{name}").search))
        cache.write(name, _codes[name])
    return _codes[name]


def compiled(kernel: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """The kernel as machine code. A record's arrays may change, but only in place."""
    return callable_from(kernel, _linked(kernel))


@remembered
def _linked(kernel: Callable[..., Any]) -> Any:
    from explorer.engine.compiler.machine_code import link

    return link(kernel, code_of(kernel.__module__.rpartition(".")[2]))


def callable_from(
    kernel: Callable[_Arguments, _Result], linked: Any
) -> Callable[_Arguments, _Result]:
    kinds = [each.annotation for each in inspect.signature(kernel).parameters.values()]
    latest: dict[int, tuple[object, NDArray[np.int64], int]] = {}  # by position: packing is slow

    def call(*arguments: Any, **_: object) -> Any:
        passed = []
        for position, (kind, argument) in enumerate(zip(kinds, arguments, strict=True)):
            if kind in (int, bool, float):
                passed.append(float(argument) if kind is float else int(np.int64(argument)))
                continue
            if position not in latest or latest[position][0] is not argument:
                words = _words(kind, argument)
                latest[position] = argument, words, words.ctypes.data
            passed.append(latest[position][2])
        return linked(*passed)

    return call


def _words(kind: type, record: object) -> NDArray[np.int64]:
    """Machine code takes the types on trust, so they are checked here."""
    words = []
    for name, (_, array) in fields_of(kind).items():
        value = getattr(record, name)
        if array is None:
            words.append(value)
        elif (value.dtype, value.ndim) == (array.dtype, array.dimensions) and value.flags.carray:
            words += [value.ctypes.data, *value.shape]
        else:
            raise TypeError(f"{array.origin} must be a plain array as in {array}")
    return np.array(words, np.int64)
