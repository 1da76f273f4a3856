"""Reads Mermaid's flowcharts."""

import re
from collections.abc import Sequence

from tacls.read.drawn.figure import NO_LABEL, Edge, Figure, Piece
from tacls.read.drawn.labels import TAG, Drawing, unescaped
from tacls.read.parsing.sentences import is_sentence
from tacls.support.cancel import checkpoint

_GAP = re.compile(r"(?:[\s;]|%%.*)*+")
_FRAME = re.compile(r'subgraph\b[^\["\n]*(?:\[?"?(?P<title>[^"\]\n]*).*)?')
_NO_GRAPH = re.compile(
    r"(?:flowchart|graph)\b[ \t]*\w*|end[ \t]*(?=;|%%|$)|(?:#|//).*"
    r"|(?:style|classDef|class|click|linkStyle|direction|accTitle|accDescr)[ :](?![ \t]*[-=]).*",
    re.MULTILINE,
)
_NODE = re.compile(r"[ \t]*(?P<id>\w++(?:[-.]\w++)*+)")
_OPENING = re.compile(r"[ \t]*(\(\[|\[\[|\[\(|\(\(\(?|\{\{|\[[/\\]|[\[({>])")
_QUOTED = re.compile(r'\s*"`?(?P<text>[^"]*?)`?"\s*[\])}/\\]+')
_CLASS, _AND, _REST = re.compile(r":::\w+"), re.compile(r"[ \t]*&"), re.compile(r".*")
_LINK = re.compile(
    r"\s*(?P<both><)?(?:(?P<line>-{2,}[->]|={2,}[=>]|-\.+->?|~{3,})"
    r"|(?:--|==|-\.)[ \"]*(?P<inner>[^-=\n].{0,200}?)[ \"]*(?:-{2,}|={2,}|\.-)>)"
    r'(?:[ \t]*\|"?(?P<label>[^|"\n]*)"?\|)?'
)
_END = re.compile(r"[ \t]*(?=;|%%|#|//|$)", re.MULTILINE)
_WORDS = re.compile(r"(?:(?!--|==)[^\[({\n])*+$", re.MULTILINE)
_LINE = re.compile(rf"{TAG}|\\n|(?P<text>(?:(?!{TAG}|\\n).)+)")
_ENTITY = re.compile(r"(?<!&)#(\d+|quot|amp|lt|gt|nbsp);")


def read_mermaid(lines: Sequence[str], first: int) -> list[Figure]:
    reader = _Reader(lines, first)
    while (
        reader.take(_GAP) and reader.position < len(reader.text) and not reader.text.startswith("```", reader.position)
    ):
        checkpoint()
        reader.read_statement()
    return reader.finished()


def _decoded(text: Piece) -> Piece:
    """To the entities of HTML."""
    return text._replace(text=_ENTITY.sub(lambda match: f"&{'#' * match[1].isdecimal()}{match[1]};", text.text))


class _Reader(Drawing):
    def read_statement(self) -> None:
        start = self.position
        if frame := self.take(_FRAME):
            self.title = re.sub(r"#(\d{1,4});", lambda match: chr(int(match[1])), frame["title"] or "")
        elif self.take(_NO_GRAPH):
            pass
        elif (words := _WORDS.match(self.text, start)) and is_sentence(words[0]):
            self.figure.skip(self.piece(*words.span()))
            self.take(_REST)
        elif problem := self._read_chain():
            self.take(_REST)
            self.error(start, self.position, problem)

    def _read_chain(self) -> str:
        """Gives what is wrong with it, if anything."""
        tails: list[Piece] = []
        link = None
        while True:
            heads: list[Piece] = []
            while not heads or self.take(_AND):
                if not (node := self.take(_NODE)):
                    return "Expected the name of a block, as in A --> B"
                heads.append(key := self.piece(*node.span("id")))
                self.figure.block(key)
                if (opening := self.take(_OPENING)) and not self._read_label(key, opening[1]):
                    return f"The {opening[1]} of this block is never closed"
                self.take(_CLASS)
            if link and "~" not in (link["line"] or ""):  # such a link only moves boxes
                said = (self.piece(*link.span(group)) for group in ("label", "inner") if link[group])
                label = unescaped(_decoded(next(said, NO_LABEL)))
                edges = [Edge(tail.text, head.text, label) for tail in tails for head in heads]
                self.figure.edges += edges + [Edge(head, tail) for tail, head, _ in edges if link["both"]]
            if not (link := self.take(_LINK)):
                return "" if self.take(_END) else "Expected an arrow, as in A --> B"
            if (link["line"] or ">")[-1] not in ">~":
                return "An edge of a flow graph has a direction. Write --> here"
            tails = heads

    def _read_label(self, key: Piece, opening: str) -> bool:
        start = self.position
        if quoted := self.take(_QUOTED):
            start, end = quoted.span("text")
        elif (after := self._closed(opening)) is None:
            return False
        else:
            self.position, end = after, after - len(opening)
        lines = [self.piece(*match.span()) for match in _LINE.finditer(self.text, start, end) if match["text"]]
        self.label(key, list(map(_decoded, lines)))
        self.figure.blocks[key.text].is_test = opening == "{"
        return True

    def _closed(self, opening: str) -> int | None:
        """Where the brackets end. Code has brackets of its own, as in `A[x = a[i]]`."""
        depth = len(opening.rstrip("/\\"))
        for match in re.compile(r"[\[({\])}\n]").finditer(self.text, self.position):
            if match[0] == "\n":
                break
            depth += 1 if match[0] in "[({" else -1
            if not depth:
                return match.end()
        return None
