"""What a file declares. Every function is read in the light of this."""

import re
from collections.abc import Iterable

from tacls.read.llvm.syntax.declarations import Declaration
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.types import Type
from tacls.represent.ir.library import LIBRARY

_STORING_CONVERSION = re.compile(r"%[0-9$hljzt]*n")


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
        texts = (each.value.word for each in self.symbols.values() if each.value and each.value.kind == "BYTES")
        self._has_a_storing_format = any(_STORING_CONVERSION.search(text) for text in texts)

    def is_unlike_the_library_s(self, name: str) -> bool:
        """Whether a function that is only declared has the name of a known one, but may do something else."""
        known, symbol = LIBRARY.get(name[1:]), self.symbols.get(name)
        if known is None or (symbol and not symbol.is_elsewhere):
            return False
        gives_a_float = bool(symbol and symbol.type and symbol.type.parts[:1] and symbol.type.parts[0].kind == "float")
        is_printf = name in ("@printf", "@putf")
        return gives_a_float != (known.result in ("float", "double")) or (is_printf and self._has_a_storing_format)

    def changes_since(self, other: "Module") -> set[str] | None:
        """The functions and globals whose uses now mean something else. None if that may be so of any statement."""
        if self._surroundings() != other._surroundings():
            return None
        return {name for name, *_ in self._outline() ^ other._outline()}

    def _surroundings(self) -> object:
        types = {name: type and type.text for name, type in self.types.items()}
        return types, self.source_names, self._has_a_storing_format

    def _outline(self) -> set[tuple[str, str, bool, str | None]]:
        """A new first value for a global changes nothing."""
        symbols = self.symbols.items()
        return {(name, each.kind, each.is_elsewhere, each.type.text if each.type else None) for name, each in symbols}
