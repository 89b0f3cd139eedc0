"""What a kernel may be written in: this much of Python, with its usual meaning.

| Part | Allowed |
|---|---|
| A kernel's parameters | `int`, `bool`, `float`, and *records*: named tuples of `int`s and arrays |
| Values | Those, an array's row or `[first:end]`, and numeric constants of the module |
| Operators | `+ - * /`, comparisons, `and`, `or`, `not`, `if else`; on integers `// %` and bits |
| Statements | Assignments, `if`, `while`, `for` over a range, an array or a tuple, jumps |
| Calls | Other such functions, the two below, `len`, `min`, `max`, `abs`, `int`, `float`, `bool` |

The differences are C's. An integer has 64 bits and wraps around. A variable keeps the kind of its
first value. An index is neither checked nor counted from the end. Two fields share no memory.
An integer is rounded to a float before it meets one, or `/`.

NaN, infinity, -0.0 and long shifts are as in Python. Each of `FAULTS` ends the kernel where it
happens, and is raised in its caller: Python's own errors, and `int(x)` if `abs(x) >= 2**63`.
"""

from functools import cache
from typing import Annotated, Any, get_type_hints

from numpy.typing import NDArray

from explorer.values.frozen import frozen

FAULTS = {
    1: (ZeroDivisionError, "division by zero"),
    2: (ValueError, "negative shift count"),
    3: (ValueError, "cannot convert float NaN to integer"),
    4: (OverflowError, "cannot convert so large a float to integer"),
}


@frozen
class Array:
    """`origin` is the field that it is a part of, if that is known."""

    dtype: str
    dimensions: int = 1
    origin: str | None = None


Int8s = Annotated[NDArray[Any], Array("int8")]
Int32s = Annotated[NDArray[Any], Array("int32")]
Int64s = Annotated[NDArray[Any], Array("int64")]
Floats = Annotated[NDArray[Any], Array("float64")]
Int8Rows = Annotated[NDArray[Any], Array("int8", 2)]
Int32Rows = Annotated[NDArray[Any], Array("int32", 2)]
Int64Rows = Annotated[NDArray[Any], Array("int64", 2)]
FloatRows = Annotated[NDArray[Any], Array("float64", 2)]


def lowest_bit(word: int) -> int:
    """The position of the lowest 1 in a word, or 64 if it has none, as processors count."""
    return (int(word) & -int(word)).bit_length() - 1 if word else 64


def bit_count(word: int) -> int:
    return (int(word) % (1 << 64)).bit_count()


@cache
def fields_of(record: type) -> dict[str, tuple[int, Array | None]]:
    """A record travels as 64-bit words: a number as one, an array as its address and its shape.

    This gives each field's first word, and its type if it is an array.
    """
    fields: dict[str, tuple[int, Array | None]] = {}
    position = 0
    for name, hint in get_type_hints(record, include_extras=True).items():
        array = None if hint is int else hint.__metadata__[0]
        origin = f"{record.__name__}.{name}"
        fields[name] = position, array and Array(array.dtype, array.dimensions, origin)
        position += 1 + (array.dimensions if array else 0)
    return fields
