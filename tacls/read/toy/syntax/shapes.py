"""Finds the parts of a declarator. Its shape is the name with its stars and brackets, as in `(*rows)[3]`."""

from tacls.read.parsing.grammar import Node

_SHAPES = frozenset({"name", "pointer", "array", "signature", "group"})


def inner_shape(node: Node) -> Node | None:
    """Of a shape, a declarator, a parameter or a function's header."""
    inner = node.nodes[node.kind in ("parameter", "function") :][:1]
    return inner[0] if inner and inner[0].kind in _SHAPES else None


def name_in(node: Node) -> int | None:
    """The position of the name that it declares."""
    shape: Node | None = node
    while shape and shape.kind not in ("name", "enumerator"):
        shape = inner_shape(shape)
    return shape and shape.first


def declares_a_function(node: Node) -> bool:
    """Whether parameters are what stands nearest to its name."""
    nearest, shape = "", inner_shape(node)
    while shape and shape.kind != "name":
        nearest, shape = nearest if shape.kind == "group" else shape.kind, inner_shape(shape)
    return shape is not None and nearest == "signature"


def initializer(declarator: Node) -> Node | None:
    return declarator.nodes[1] if declarator.kind == "declarator" and len(declarator.nodes) > 1 else None
