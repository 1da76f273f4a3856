"""What a file declares. Every function is read in the light of this."""

from collections.abc import Iterable

from tacls.read.llvm.syntax.names import bytes_in
from tacls.read.llvm.syntax.statements import Declaration, Statement
from tacls.read.llvm.syntax.types import Type
from tacls.represent.ir.instructions import DECAF_RUNTIME
from tacls.represent.ir.library import LIBRARY


class Module:
    def __init__(self, statements: Iterable[Statement]) -> None:
        self.symbols: dict[str, Declaration] = {}  # functions and globals, by their names with `@`
        self.types: dict[str, Type | None] = {}
        self.source_names: dict[str, str] = {}  # of local variables, by the metadata that describes them
        for statement in statements:
            if (declaration := statement.declaration) is None:
                self.source_names.update(filter(None, [statement.source_variable]))
            elif declaration.name.text[0] == "%":
                self.types.setdefault(declaration.name.text, declaration.type)
            else:
                self.symbols.setdefault(declaration.name.text, declaration)
        self.variables = frozenset(name for name, each in self.symbols.items() if each.kind == "variable")

    def string(self, name: str) -> str | None:
        """The bytes of a global that is a constant string."""
        written = _written_string(self.symbols[name]) if name in self.symbols else ""
        return bytes_in(written[2:-1]) if written else None

    def is_unlike_the_library_s(self, name: str) -> bool:
        """Whether a function that is only declared has the name of a known one, but may do something else."""
        known, symbol = LIBRARY.get(name[1:]), self.symbols.get(name)
        if known is None:
            return name[1:] in DECAF_RUNTIME and not self.defines(name)
        if symbol is None or symbol.kind != "function" or symbol.type is None:
            return True
        if self.defines(name):
            return False
        gives, *takes = symbol.type.parts
        if (gives.kind == "float") != (known.result in ("float", "double")):
            return True
        pairs = zip(takes, known.params, strict=False)
        return any(type.kind == "pointer" and not param.endswith(("[]", "...")) for type, param in pairs)

    def defines(self, name: str) -> bool:
        symbol = self.symbols.get(name)
        return symbol is not None and symbol.kind == "function" and not symbol.is_elsewhere

    def changes_since(self, other: "Module") -> set[str] | None:
        """The functions and globals whose uses now mean something else. None if that may be so of any statement."""
        if self._surroundings() != other._surroundings():
            return None
        return {name for name, *_ in self._outline() ^ other._outline()}

    def _surroundings(self) -> object:
        types = {name: type and type.text for name, type in self.types.items()}
        return types, self.source_names

    def _outline(self) -> set[tuple[str, str, bool, str | None, str]]:
        """A new first value for a global changes nothing, unless it may be a format."""
        return {
            (name, each.kind, each.is_elsewhere, each.type.text if each.type else None, _written_string(each))
            for name, each in self.symbols.items()
        }


def _written_string(symbol: Declaration) -> str:
    value = symbol.value
    return value.word if symbol.kind == "constant" and value and value.kind == "BYTES" else ""
