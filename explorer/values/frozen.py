"""`@frozen` is `@dataclass(frozen=True)`, for the classes that every command loads.

`dataclass` compiles six methods for each class, which took a fifth of our start-up. Here only
`__init__` is compiled. The class is still a dataclass to `replace`, `fields` and `match`.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform, overload

Class = TypeVar("Class", bound=type)


@overload
def frozen(kind: Class, /) -> Class: ...
@overload
def frozen(*, eq: bool = True) -> Callable[[Class], Class]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: type | None = None, /, *, eq: bool = True) -> Any:
    """Without `eq`, a value is equal only to itself. Every field needs a plain default, or none."""
    if kind is None:
        return lambda kind: _freeze(kind, eq)
    return _freeze(kind, eq)


def _freeze(kind: type, eq: bool) -> type:
    kind.__doc__ = kind.__doc__ or kind.__name__  # or `dataclass` works out a signature for it
    all_fields = fields(dataclass(init=False, repr=False, eq=False)(kind))
    names = [each.name for each in all_fields]

    def values(self: object) -> tuple[object, ...]:
        return tuple(getattr(self, name) for name in names)

    def describe(self: object) -> str:
        parts = (f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__qualname__}({', '.join(parts)})"

    def equals(self: object, other: object) -> object:
        return values(self) == values(other) if type(other) is type(self) else NotImplemented

    def refuse(self: object, name: str, *_: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    methods: dict[str, object] = {"__init__": _initialiser(kind, all_fields), "__repr__": describe}
    methods |= {"__setattr__": refuse, "__delattr__": refuse}
    if eq:
        methods |= {"__eq__": equals, "__hash__": lambda self: hash(values(self))}
    for name in methods.keys() - vars(kind):
        setattr(kind, name, methods[name])
    return kind


def _initialiser(kind: type, all_fields: tuple[Field[Any], ...]) -> object:
    scope = {"set_field": object.__setattr__, "fields": {each.name: each for each in all_fields}}
    positional, keywords, body = ["self"], list[str](), []
    for each in all_fields:
        if each.default_factory is not MISSING or not (each.init and each.compare and each.repr):
            raise TypeError(f"{kind.__name__}.{each.name} needs @dataclass")
        default = "" if each.default is MISSING else f"=fields[{each.name!r}].default"
        (keywords if each.kw_only else positional).append(each.name + default)
        body.append(f"set_field(self, {each.name!r}, {each.name})")
    body.append("self.__post_init__()" if hasattr(kind, "__post_init__") else "pass")
    parameters = [*positional, "*", *keywords] if keywords else positional
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(body)}", scope)
    return scope["__init__"]
