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

    def means_the_same(self, other: "Module") -> bool:
        """Whether what was made of a function still holds. A new first value for a global changes nothing."""
        return self.source_names == other.source_names and self._outline() == other._outline()

    def _outline(self) -> object:
        symbols = [
            (name, each.kind, each.is_elsewhere, each.type and each.type.text) for name, each in self.symbols.items()
        ]
        return symbols, self._has_a_storing_format, [(name, type and type.text) for name, type in self.types.items()]
