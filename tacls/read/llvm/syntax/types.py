"""Types. As in LLVM 15 and later, all pointers have one type, whatever they are written to point to."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from tacls.read.llvm.syntax.names import plainest
from tacls.read.llvm.syntax.vocabulary import FLOAT_BITS
from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.support import limits


class Type:
    """Two are the same if their keys are. `text` is for messages, and keeps what a pointer points to."""

    __slots__ = ("count", "key", "kind", "parts", "text")

    def __init__(self, kind: str, key: str, text: str = "", parts: "tuple[Type, ...]" = (), count: int = 0) -> None:
        self.kind = kind  # integer, float, pointer, void, array, vector, struct, function, named or other
        self.key = key
        self.text = text or key
        self.parts = parts  # the elements; what it points to; or a function's result and parameters
        self.count = count  # of bits or of elements; for a function, 1 if it takes more arguments than it lists

    @property
    def scalar(self) -> "Type":
        return self.parts[0] if self.kind == "vector" else self

    def with_scalar(self, scalar: "Type") -> "Type":
        """A vector of the same length, if this is a vector."""
        if self.kind != "vector":
            return scalar
        return _sequence("vector", self.count, scalar, "vscale x " * self.key.startswith("<vscale"))


VOID, BOOL, POINTER = Type("void", "void"), Type("integer", "i1", count=1), Type("pointer", "ptr")
METADATA = Type("other", "metadata")
Definitions = Mapping[str, Type | None]  # what each name stands for; None if it is opaque


def signature(result: Type, parameters: Sequence[Type], takes_more: bool) -> Type:
    rest = ["..."] * takes_more
    key = f"{result.key} ({', '.join([each.key for each in parameters] + rest)})"
    text = f"{result.text} ({', '.join([each.text for each in parameters] + rest)})"
    return Type("function", key, text, (result, *parameters), takes_more)


def _sequence(kind: str, count: int, element: Type, scale: str = "") -> Type:
    opening, closing = "[]" if kind == "array" else "<>"
    key, text = (f"{opening}{scale}{count} x {each}{closing}" for each in (element.key, element.text))
    return Type(kind, key, text, (element,), count)


def _struct(fields: Sequence[Type], is_packed: bool) -> Type:
    form = "<{{{}}}>" if is_packed else "{{{}}}"
    key, text = ", ".join([each.key for each in fields]), ", ".join([each.text for each in fields])
    return Type("struct", form.format(key), form.format(text), tuple(fields), len(fields))


@lru_cache(maxsize=256)
def _primitive(word: str) -> Type:
    if word[0] == "i":
        return Type("integer", f"i{int(word[1:])}", count=int(word[1:]))
    if word in FLOAT_BITS:
        return Type("float", word, count=FLOAT_BITS[word])
    return VOID if word == "void" else Type("other", word)


def read_type(tokens: Tokens, node: Node) -> Type:
    words, kind = tokens.words, node.kind
    word = words[node.first]
    if kind == "primitive":
        return _primitive("".join(words[node.first : node.last + 1]))
    if kind == "named":
        return Type("named", plainest(word))
    parts = [read_type(tokens, child) for child in node.nodes if child.kind != "group"]
    if kind == "pointer":
        return _pointer_to(parts[0], tokens, node) if parts else POINTER
    if kind == "in_space":  # it is a pointer already, or a `*` follows
        space = words[node.last - 1]
        key = "ptr" if space == "0" else f"ptr addrspace({space})"
        return Type("pointer", key, f"{parts[0].text} addrspace({space})")
    if kind != "signature" and VOID in parts:
        raise Mistake(f"No value has the type void, so this {kind} cannot hold one", tokens.range(node), "type-error")
    if kind == "struct":
        return _struct(parts, word == "<")
    if kind == "signature":
        return signature(parts[0], parts[1:], words[node.last - 1] == "...")
    count = next(words[at] for at in node.leaves if tokens.kinds[at] == "INTEGER")
    if not count.isdecimal() or len(count) > limits.LITERAL_DIGITS:
        raise Mistake(f"Expected the number of elements of this {kind}", tokens.range(node))
    return _sequence(kind, int(count), parts[0], "vscale x " * (words[node.first + 1] == "vscale"))


def _pointer_to(target: Type, tokens: Tokens, node: Node) -> Type:
    if target is VOID:
        raise Mistake("LLVM has no void*. Write i8* or ptr", tokens.range(node), "type-error", ("Change to i8*", "i8*"))
    key = target.key if node.nodes[0].kind == "in_space" else "ptr"
    return Type("pointer", key, target.text + "*", (target,))


def opened(type: Type, definitions: Definitions) -> Type:
    """What a name stands for. It stays a name if that is not known."""
    for _ in range(limits.LLVM_NESTING):  # names may stand for each other in a circle
        if type.kind != "named" or (definition := definitions.get(type.key)) is None:
            break
        type = definition
    return type


def same(a: Type, b: Type, definitions: Definitions, depth: int = 0) -> bool:
    """A struct's name makes it a type of its own. Any other name only stands for a type."""
    if a.key == b.key or depth > limits.LLVM_NESTING:
        return True
    if a.kind == "named" or b.kind == "named":
        name, other = (a, b) if _is_alias(a, definitions) else (b, a)
        if _is_alias(name, definitions):
            return same(definitions[name.key] or name, other, definitions, depth + 1)
        # A name that is not defined has an error of its own.
        return any(each.kind == "named" and each.key not in definitions for each in (a, b))
    if (a.kind, a.count, len(a.parts)) != (b.kind, b.count, len(b.parts)) or a.kind == "pointer" or not a.parts:
        return False
    if a.kind != "function" and a.key[0] != b.key[0]:  # one is packed
        return False
    return all([same(x, y, definitions, depth + 1) for x, y in zip(a.parts, b.parts, strict=True)])  # noqa: C419


def _is_alias(type: Type, definitions: Definitions) -> bool:
    definition = definitions.get(type.key) if type.kind == "named" else None
    return definition is not None and definition.kind != "struct"


def element_of(type: Type, index: int | None, definitions: Definitions) -> Type | None:
    """None if it has no such element, or if that is not known."""
    type = opened(type, definitions)
    if type.kind == "struct":
        return type.parts[index] if index is not None and 0 <= index < type.count else None
    return type.parts[0] if type.kind in ("array", "vector") else None
