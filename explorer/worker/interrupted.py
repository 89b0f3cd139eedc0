"""What the caller of a search gets after Ctrl-C: a short traceback, and what was found.

The exception stays a plain `KeyboardInterrupt`, as only that ends Python with the status of SIGINT.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, wraps
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_KEPT = "KeyboardInterrupt: what the search had found is in sys.last_value.answer (import sys)"


def brief_interrupts(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Where in our code an interrupt has landed is of no use to whoever sent it."""

    @wraps(function)
    def call(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        try:
            return function(*arguments, **options)
        except KeyboardInterrupt as interrupt:
            line = _KEPT if vars(interrupt).setdefault("answer", None) else "KeyboardInterrupt"
            # IPython shows these lines in place of a traceback. A lambda could not be pickled.
            vars(interrupt)["_render_traceback_"] = partial(list, [line])
            interrupt.__traceback__, interrupt.__suppress_context__ = None, True
            raise

    return call


@contextmanager
def answer_kept(so_far: Callable[[], object]) -> Iterator[None]:
    """An interrupt carries the answer that a time limit would have given."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["answer"] = so_far()
        raise
