"""Colours names by what they are, which a grammar cannot tell in TAC."""

from lsprotocol import types

from tacls.present.navigation import naming_units, occurrences_in
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import standard_request
from tacls.serve.server import Server

_TYPES = ["variable", "parameter", "function", "label", "enumMember", "type", "property"]
_RENAMED = {"constant": "enumMember", "member": "property"}
_MODIFIERS = ["declaration", "modification", "static"]
_DECLARATION, _MODIFICATION, _GLOBAL = 1, 2, 4


def _tokens(snapshot: Snapshot, params: types.SemanticTokensParams) -> types.SemanticTokens:
    document, character, tokens = snapshot.document, snapshot.positions.character, {}
    for unit in naming_units(document):
        function = unit.function
        for kind, name, (line, start, end_line, end), defines, _ in occurrences_in(document, unit):
            variable = kind == "variable"
            modifiers = (_MODIFICATION if variable else _DECLARATION) if defines else 0
            modifiers |= _GLOBAL if variable and name in function.globals else 0
            kind = _RENAMED.get(kind, kind)
            if line == end_line and not name.isdigit():
                type = _TYPES.index("parameter" if variable and name in function.params else kind)
                first = character(line + unit.line, start)
                tokens[line + unit.line, first] = character(line + unit.line, end) - first, type, modifiers
    data, last_line, last_start = [], 0, 0
    for (line, start), token in sorted(tokens.items()):
        data += [line - last_line, start - last_start * (line == last_line), *token]
        last_line, last_start = line, start
    return types.SemanticTokens(data)


def register(server: Server) -> None:
    legend = types.SemanticTokensLegend(_TYPES, _MODIFIERS)
    standard_request(server, types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _tokens, legend)
