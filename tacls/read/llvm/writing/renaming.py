"""Renames a value, block, function, global or type. A value that gets a name gives up its number."""

import re
from collections.abc import Sequence

from tacls.read.llvm.function import LlvmFunction
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.names import BARE, number_of, plainest
from tacls.read.llvm.writing.revision import COMMENTS, Revision, pins_labels
from tacls.read.writing.text_changes import Splicer
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.program import Occurrence, Unit
from tacls.represent.text.source import Source, TextEdit
from tacls.support import limits
from tacls.support.errors import TaclsError

_QUOTED = re.compile(r'"(?:(?!\\00)[^"\r\n])+"')


def renaming(source: Source, module: Module, found: Sequence[tuple[Unit, Occurrence]], new: str) -> list[TextEdit]:
    """`new` may have its sigil or not."""
    unit, first = found[0]
    word = new[new.startswith(("%", "@")) :]
    if not (BARE.fullmatch(word) or _QUOTED.fullmatch(word)):
        raise TaclsError(
            f"'{new}' cannot be a name here. A name that starts with a digit, or has a space, needs quotes."
        )
    if first.kind == "function" or first.kind == "type" or first.name[0] == "@":
        old = f"@{first.name}" if first.kind == "function" else first.name
        name = plainest(old[0] + word)
        _require_own(source, module, old, name)
        return [TextEdit(each.span.shifted(at.line), name) for at, each in found if name != old]
    return _renaming_local(source, unit, first, plainest(f"%{word}"))


def _require_own(source: Source, module: Module, old: str, new: str) -> None:
    symbol = module.symbols.get(old)
    if new != old and (new in module.symbols or new in module.types):
        raise TaclsError(f"The name {new} is already in use.")
    if old not in module.types and (symbol is None or symbol.is_elsewhere):
        raise TaclsError(f"{old} is not defined in this file, so it cannot be renamed.")
    if number_of(old) is not None:
        raise TaclsError(f"{old} is numbered, and the numbers after it would have to change.")
    if any(name == "@main" or name.startswith("@llvm.") for name in (old, new)):
        raise TaclsError(f"Renaming {old} to {new} would change what the program does.")
    # Assembly, a comdat, and a line that is too long to read may all name it.
    unread = (line for line in source.lines if "asm" in line or "comdat" in line or len(line) > limits.LINE_CHARACTERS)
    if any(re.search(rf"(?<![-\w.]){re.escape(old[1:])}(?![-\w$.])", line) for line in unread):
        raise TaclsError(f"{old} may also be named by assembly, a comdat or a very long line, so it cannot be renamed.")


def _renaming_local(source: Source, unit: Unit, occurrence: Occurrence, new: str) -> list[TextEdit]:
    function = unit.function
    assert isinstance(function, LlvmFunction)
    body = function.body
    old = next((pointer for pointer, name in function.variables.items() if name == occurrence.name), occurrence.name)
    if new == old:
        return []
    if any(name.text == new for statement in body.statements for name in statement.locals):
        raise TaclsError(f"The name {new} is already in use.")
    if old not in body.definitions or body.redefinitions:
        raise TaclsError(f"Mend the errors first: it is not clear where {old} is defined.")
    if not any(name.text == old for name in body.statements[body.definitions[old]].locals):
        raise TaclsError(f"The definition of {old} does not show its number. Write the number there first.")
    if pins_labels(source, function.name) and (old in body.block_named or number_of(old) is not None):
        raise TaclsError("A blockaddress or a uselistorder refers to this function, so its labels cannot change.")
    splicer = Splicer(source, COMMENTS)
    revision = Revision(splicer, unit)
    revision.renamed[old] = new
    try:
        revision.write()
    except Unspellable:
        raise TaclsError("Mend the errors first: this function uses a number that it does not define.") from None
    return splicer.text_edits()
