"""Names in a document: where they are defined and used, and renaming them."""

from collections.abc import Hashable, Iterator

from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.shared.effects import Effects
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_temporary, source_name
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TAG, Function, Occurrence, Unit
from tacls.represent.text.source import Span, TextEdit
from tacls.support.errors import TaclsError


def whole_span(document: Document, unit: Unit) -> Span:
    last = unit.line + unit.function.last_line
    return Span(unit.line, 0, last, len(document.source.lines[last]))


def naming_units(document: Document) -> list[Unit]:
    """The functions, and what holds the names outside them."""
    return [*filter(None, [document.program.outside]), *document.units]


def _occurrences(flow: Flow) -> list[Occurrence]:
    by_place = {each.span: each for each in flow.function.occurrences()}
    return [by_place[span] for span in sorted(by_place)]


def occurrences_in(document: Document, unit: Unit) -> list[Occurrence]:
    """In the order of the text, with lines that count from the function's first."""
    return document.flow(unit).get(_occurrences)


def name_at(document: Document, line: int, column: int) -> tuple[Unit, Occurrence] | None:
    inner = document.unit_at(line, column)
    outside = document.program.outside
    # A directive can stand anywhere.
    directed = (unit for unit in naming_units(document) if unit.function.mentions or unit is outside)
    for unit in (*([inner] if inner else ()), *directed):
        for each in occurrences_in(document, unit):
            if each.span.contains(line - unit.line, column):
                return unit, each
    return None


def _identity(document: Document, unit: Unit, occurrence: Occurrence) -> Hashable:
    kind, name, _, _, binding = occurrence
    shared = kind in ("function", "type", "member") or (kind == "constant" and not binding)
    if kind == "variable" and not binding:
        shared = name in unit.function.globals or name in document.flow(unit).get(Effects).storage.outside
    return kind, name, binding, None if shared else unit


def references(document: Document, unit: Unit, occurrence: Occurrence) -> Iterator[tuple[Unit, Occurrence]]:
    identity = _identity(document, unit, occurrence)
    for other in naming_units(document) if identity == (*occurrence[:2], occurrence.binding, None) else [unit]:
        for each in occurrences_in(document, other):
            if each.name == occurrence.name and _identity(document, other, each) == identity:
                yield other, each


def assignments(document: Document, unit: Unit, occurrence: Occurrence) -> list[Span]:
    """All the places that give the name a meaning or a value. This takes no analysis."""
    return [each.span.shifted(at.line) for at, each in references(document, unit, occurrence) if each.defines]


def definitions(document: Document, unit: Unit, occurrence: Occurrence) -> list[Span]:
    """For a read of a variable, the assignments that reach it."""
    flow, name, line = document.flow(unit), occurrence.name, occurrence.span.line + unit.line
    written = assignments(document, unit, occurrence)
    reads = [at for at in document.instructions_on(unit, line, line) if name in flow.instrs[at].reads]
    here = [at for at in reads if unit.span(at).contains(line, occurrence.span.column)] or reads
    if occurrence.kind != "variable":
        return written
    if occurrence.defines or not here:
        return [occurrence.span.shifted(unit.line)] if occurrence.defines else written[:1]
    sources = definitions_of(flow, here[0], name)
    found = [unit.span(at, flow.instrs[at].dest_range) for at in sources if at is not None]
    if None in sources:  # a parameter, an input or a global
        assigned = {unit.span(at, each.dest_range) for at, each in enumerate(flow.instrs) if each.dest == name}
        found += [span for span in written if span not in assigned][:1]
    return sorted(set(found))


def renamed(document: Document, unit: Unit, occurrence: Occurrence, new: str) -> list[TextEdit]:
    """Refuses a name that would clash, or would change how the file is read."""
    kind, old = occurrence.kind, source_name(occurrence.name)
    new = new.strip().removeprefix({"label": ".", "function": "@"}.get(kind, "") * (document.language == "bril"))
    require_renameable(document, occurrence)
    found = list(references(document, unit, occurrence))
    if (own_edits := document.program.renaming(found, new)) is not None:
        return own_edits
    if not document.program.is_name(new):
        raise TaclsError(f"'{new}' cannot be a name here.")
    if new == old:
        return []
    is_ordinary = document.language == "toy" and kind not in ("label", "member") and occurrence.binding != TAG
    one_namespace = ("variable", "function", "constant", "type") if is_ordinary else (kind,)
    taken = new in document.program.functions and "function" in one_namespace
    taken |= new in document.program.context.globals and "variable" in one_namespace
    for other in {at for at, _ in found}:
        rivals = (each for each in occurrences_in(document, other) if each.kind in one_namespace)
        taken |= any(source_name(each.name) == new and _can_clash(occurrence, each) for each in rivals)
    if taken:
        raise TaclsError(f"The name {new} is already in use.")
    if kind == "variable" and is_temporary(new) and _is_result_by_its_name(unit.function, occurrence.name):
        raise TaclsError(f"{old} may be a result. {new} would be taken for a temporary, and a fix could remove it.")
    edits = [TextEdit(each.span.shifted(at.line), new) for at, each in found]
    if _reading(document.edited(edits), new, old) != _reading(document, new, old):
        raise TaclsError(f"Renaming {old} to {new} would change what the program does.")
    return edits


def _can_clash(one: Occurrence, other: Occurrence) -> bool:
    """Each struct has its own names for members, and tags are apart from all other names."""
    return one.binding == other.binding if one.kind == "member" or TAG in (one.binding, other.binding) else True


def _is_result_by_its_name(function: Function, name: str) -> bool:
    """Where the text states no results, any name that is not a temporary may be one."""
    is_guessed = function.open_ended or name in function.guesses.kept | function.guesses.shared
    return is_guessed and not is_temporary(name) and name not in function.outputs


def require_renameable(document: Document, occurrence: Occurrence) -> None:
    if occurrence.name.isdigit():
        raise TaclsError("A statement number cannot be renamed.")
    if occurrence.kind == "function" and occurrence.name not in document.program.functions:
        raise TaclsError(f"{occurrence.name} is not defined in this file, so it cannot be renamed.")
    if occurrence.kind in ("type", "member") and document.language == "toy" and not _is_defined(document, occurrence):
        raise TaclsError(f"{occurrence.name} is not defined in this file, so it cannot be renamed.")
    if any(occurrence.name in (name, *methods) for name, methods in document.program.tables.items()):
        raise TaclsError(f"{occurrence.name} is part of a VTable, so it cannot be renamed.")
    unread = (Kind.UNREAD in unit.function.kinds or unit.function.is_unreadable for unit in document.units)
    if document.program.doubt or any(unread):
        raise TaclsError("Mend the errors first: the text that cannot be read may use this name.")


def _is_defined(document: Document, name: Occurrence) -> bool:
    written = (each for unit in document.units for each in occurrences_in(document, unit) if each.defines)
    return any((each.kind, each.name, each.binding) == (name.kind, name.name, name.binding) for each in written)


def _reading(document: Document, new: str, old: str) -> object:
    """All that names decide, such as which are global and which are temporaries, with the two names as one."""

    def same(names: frozenset[str] | set[str] | tuple[str, ...] | list[str]) -> list[str]:
        spelled = [old if source_name(name) == new else source_name(name) for name in names]
        return sorted(spelled) if isinstance(names, set | frozenset) else spelled

    def interface(unit: Unit) -> object:
        function, effects = unit.function, document.flow(unit).get(Effects)
        shared = function.globals.intersection(function.names)
        kinds = [each.kind for each in function.instrs]
        return same(function.params), same(shared), same(effects.storage.outside), kinds

    return len(document.program.errors), same(document.program.start), list(map(interface, document.units))
