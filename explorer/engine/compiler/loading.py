"""Kernels by name: from this process, from the cache, or else from the compiler."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache as remembered
from functools import partial
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from explorer.engine.compiler import cache
from explorer.engine.compiler.language import fields_of

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_KERNELS = "explorer.engine.kernels"  # they import the language, so they are found by name
_codes: dict[str, bytes] = {}
failures: dict[str, str] = {}  # messages by kernel, the earliest first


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


def has_failed(name: str) -> bool:
    return name in failures


def fail(name: str, verb: str, cause: object) -> KernelError:
    """Remember it for as long as this process lasts."""
    title = import_module(_KERNELS).KERNELS[name]
    message = f"the kernel for {title} cannot be {verb}: {' '.join(str(cause).split())}"
    return KernelError(failures.setdefault(name, message))


@contextmanager
def _attempt(name: str, verb: str) -> Iterator[None]:
    if has_failed(name):
        raise KernelError(failures[name])
    try:
        yield
    except Exception as error:
        raise fail(name, verb, str(error) or type(error).__name__) from error


def _llvm() -> Any:
    try:
        return import_module("explorer.engine.compiler.machine_code")
    except Exception as error:
        raise ImportError(f"llvmlite is missing or broken ({error})") from error


def source_of(name: str) -> Any:
    return import_module(f"{_KERNELS}.{name}").search


def code_of(name: str, anew: bool = False) -> bytes:
    with _attempt(name, "compiled"):
        if anew or not is_compiled(name):
            receive(name, _llvm().compile_kernel(source_of(name)))
            cache.write(name, _codes[name])
        return _codes[name]


def compiled(kernel: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """The kernel as machine code. A record's arrays may change, but only in place.

    This raises `KernelError`, and so does the result, for a fault in its arithmetic.
    """
    name = kernel.__module__.rpartition(".")[2]
    with _attempt(name, "loaded"):
        linked = _linked(name)

    def run(*arguments: float) -> Any:
        try:
            return linked(*arguments)
        except (ArithmeticError, ValueError) as fault:
            raise fail(name, "run", fault) from fault

    return callable_from(kernel, run)


@remembered
def _linked(name: str) -> Any:
    link = partial(_llvm().link, source_of(name))
    if is_compiled(name):
        with suppress(RuntimeError):  # it may come from another version of LLVM
            return link(_codes[name])
    return link(code_of(name, anew=True))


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
