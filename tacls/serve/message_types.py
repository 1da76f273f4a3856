"""Turns JSON into lsprotocol's types, forgiving what a client of a later LSP version may send."""

from enum import Enum
from typing import Any

from cattrs import Converter
from cattrs.errors import AttributeValidationNote, BaseValidationError
from lsprotocol import types
from pygls.protocol import default_converter


def tolerant_converter() -> Converter:
    """LSP asks that an unknown value of an enumeration be ignored, and be given back as it came."""
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, _member_or_value)
            converter.register_unstructure_hook(kind, lambda each: getattr(each, "value", each))
    return converter


def _member_or_value(value: object, kind: type[Enum]) -> object:
    try:
        return kind(value)
    except ValueError:
        return value


def drop_unreadable(converter: Converter, params: dict[str, Any]) -> None:
    """A capability in `initialize` may have a shape that this lsprotocol rejects. Do without just those."""
    for _ in range(10):
        params["capabilities"] = params.get("capabilities") or {}
        try:
            converter.structure(params, types.InitializeParams)
            return
        except Exception as error:
            _drop(params, error)


def _drop(container: Any, error: BaseException) -> None:
    """Remove the values that a validation error names, however deep they lie."""
    if not isinstance(error, BaseValidationError) or not isinstance(container, dict | list):
        return
    for inner in reversed(error.exceptions):
        for note in getattr(inner, "__notes__", ())[-1:]:
            key: Any = _camel(note.name) if isinstance(note, AttributeValidationNote) else note.index
            if isinstance(container, list) or key in container:
                before = repr(container[key])
                _drop(container[key], inner)
                if repr(container[key]) == before:
                    del container[key]


def _camel(name: str) -> str:
    first, *rest = name.rstrip("_").split("_")
    return first + "".join(map(str.capitalize, rest))
