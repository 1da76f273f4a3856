"""Reads Graphviz's DOT. Attributes that only change how the graph looks are passed over."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from tacls.read.drawn.figure import ENTRY, NO_LABEL, Edge, Figure, Piece
from tacls.read.drawn.labels import TAG, Drawing, unescaped
from tacls.support.cancel import checkpoint

_GAP = r"(?:\s|//.*|\#.*|/\*(?s:.*?)\*/)*+"
_ID = r'"(?:[^"\\]|\\(?s:.))*+"|<(?:[^<>]|<[^<>]*+>)*+>|-?[\w.]++'
_OPENING = re.compile(rf"{_GAP}(?i:(?:strict\s+)?(?:di|sub)?graph\b){_GAP}(?:{_ID})?{_GAP}\{{|{_GAP}\{{")
_SIGN = re.compile(rf"{_GAP}(->|--|[,;}}])")
_NODE = re.compile(rf"{_GAP}(?P<id>{_ID})(?:\s*:\s*(?P<port>{_ID}))?(?:\s*:\s*\w+)?")
_SETTING = re.compile(rf"{_GAP}(?P<key>{_ID}){_GAP}={_GAP}(?P<value>(?:{_ID})(?:\s*\+\s*(?:{_ID}))*+)[ \t]*+[,;]?")
_OPEN_LIST, _CLOSE_LIST = re.compile(rf"{_GAP}\["), re.compile(rf"{_GAP}\]")
_ANYTHING = re.compile(rf"{_GAP}(\S.*|\Z)")
_NEXT_GRAPH = re.compile(r"(?s:.*?)^(?=\s*(?:strict\s+)?digraph\b)", re.MULTILINE)
# The lines of a label. In a record, `|` and braces part them too, and `<name>` is a port.
_LINE = re.compile(r'\\[nlr\n]|"\s*\+\s*"|(?P<text>(?:\\[^nlr\n]|[^\\\n"])+)')
_FIELD = re.compile(r'\\[nlr\n]|"\s*\+\s*"|<\w+>(?:\s*[TF]\s*(?=[|}]))?|(?P<text>(?:\\[^nlr\n]|(?!<\w+>)[^\\\n"|{}])+)')
_HTML_LINE = re.compile(rf"{TAG}|<[^<>]*>|(?P<text>[^<>\n]+)")
_EDGE_LABELS = ("label", "xlabel", "taillabel")

Settings = dict[str, tuple[int, int]]  # where each value is written


@dataclass
class _Frame:
    """The graph, or a subgraph, and the statement that is being read in it."""

    defaults: dict[str, str]  # for its nodes
    members: list[tuple[Piece, str]] = field(default_factory=list)  # each with its port
    tails: list[tuple[Piece, str]] = field(default_factory=list)
    heads: list[tuple[Piece, str]] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    sign: str = ";"  # what waits for a node: `->`, `,`, or the start of a statement


def read_dot(lines: Sequence[str], first: int) -> list[Figure]:
    reader = _Reader(lines, first)
    reader.read_graph()
    while reader.take(_NEXT_GRAPH) and not reader.figure.errors:
        reader.figures.append(Figure())
        reader.read_graph()
    return reader.finished()


class _Reader(Drawing):
    def read_graph(self) -> None:
        start = self.position
        if not self.take(_OPENING):
            return self.error(start, len(self.text), "Expected { after the name of the graph")
        frames = [_Frame({})]
        while frames:
            checkpoint()
            frame = frames[-1]
            if self.take(_OPENING):
                frames.append(_Frame(frame.defaults.copy()))
            elif sign := self.take(_SIGN):
                self._read_sign(frame, sign)
                if sign[1] == "}" and frames.pop() and frames:
                    self._add(frames[-1], frame.members)
            elif setting := self.take(_SETTING):
                self._end_statement(frame)
                self.title = self._value(setting.span("value")) if setting["key"] == "label" else self.title
            elif node := self.take(_NODE):
                self._read_node(frame, node)
            elif self.take(_OPEN_LIST):
                self._apply(frame, self._settings())
            elif (rest := self.take(_ANYTHING)) and rest[1] and not rest[1].startswith("```"):
                problem = "This quote is never closed" if rest[1][0] == '"' else f"DOT cannot have '{rest[1][0]}' here"
                self.error(*rest.span(1), problem)
                self._end_statement(frame)
            else:
                self._end_statement(frame)
                return self.error(start, len(self.text), "This graph is never closed with }")
        return None

    def _read_sign(self, frame: _Frame, sign: re.Match[str]) -> None:
        if sign[1] == "--":
            self.error(*sign.span(1), "An edge of a flow graph has a direction. Write -> here, in a digraph")
        if frame.sign == "->" or (frame.sign and sign[1] == "->"):
            self.error(*sign.span(1), f"Expected the name of a block before {sign[1]}")
        if sign[1] in ";}":
            self._end_statement(frame)
        else:
            frame.sign = "," if sign[1] == "," else "->"

    def _read_node(self, frame: _Frame, node: re.Match[str]) -> None:
        word = node["id"].lower()
        if word in ("node", "edge", "graph") and self.take(_OPEN_LIST):
            self._end_statement(frame)
            settings = self._settings()
            frame.defaults |= {key: self._value(at) for key, at in settings.items() if word == "node"}
            return
        start, end = node.span("id")
        key = self.piece(start + 1, end - 1) if word[0] in '"<' else self.piece(start, end)
        key = key._replace(text=self._value((start, end)).strip() or ENTRY.upper())  # "" is the usual way to draw it
        if key.text not in self.figure.blocks and re.search(r"=|\\[nl]", node["id"]):  # its id is its label
            self.label(key, self._lines((start, end), ""))
        self.figure.block(key)
        self._add(frame, [(key, (node["port"] or "").strip('"'))])

    def _add(self, frame: _Frame, nodes: list[tuple[Piece, str]]) -> None:
        if frame.sign in ("", ";"):
            self._end_statement(frame)
        elif frame.sign == "->":
            frame.tails, frame.heads = frame.heads, []
        frame.sign = ""
        frame.heads += nodes
        frame.members += nodes
        for tail, port in frame.tails:
            label = Piece(port) if port.lower() in ("t", "f", "true", "false") else NO_LABEL
            frame.edges += [Edge(tail.text, head.text, label) for head, _ in nodes]

    def _end_statement(self, frame: _Frame) -> None:
        self.figure.edges += frame.edges
        frame.tails, frame.heads, frame.edges, frame.sign = [], [], [], ";"

    def _settings(self) -> Settings:
        start, found = self.position - 1, {}
        while setting := self.take(_SETTING):
            found[setting["key"].strip('"')] = setting.span("value")
        if not self.take(_CLOSE_LIST):
            self.error(start, len(self.text), 'Expected attributes and then ], as in [label="x = 1"]')
        return found

    def _value(self, where: tuple[int, int]) -> str:
        text = self.text[slice(*where)]
        if text[0] not in '"<':
            return text
        return re.sub(r"\\(.)|\n", lambda match: " " if (match[1] or "n") in "nlr" else match[1], text[1:-1])

    def _apply(self, frame: _Frame, settings: Settings) -> None:
        values = {key: self._value(at) for key, at in settings.items()}
        if frame.tails:
            said = [line for key in _EDGE_LABELS if key in settings for line in self._lines(settings[key], "")]
            edges = [edge._replace(label=unescaped(said[0])) if said else edge for edge in frame.edges]
            turned = [Edge(head, tail, label) for tail, head, label in edges]
            frame.edges = {"back": turned, "both": edges + turned}.get(values.get("dir", ""), edges)
            frame.edges = [] if "invis" in values.get("style", "") else frame.edges
            return
        shape = (frame.defaults | values).get("shape", "").lower()
        for key, _ in frame.heads:
            self.figure.block(key).is_test |= shape == "diamond"
            if "label" in settings:
                self.label(key, self._lines(settings["label"], shape))

    def _lines(self, where: tuple[int, int], shape: str) -> list[Piece]:
        start, end = where
        pattern = _HTML_LINE if self.text[start] == "<" else _FIELD if "record" in shape else _LINE
        matches = pattern.finditer(self.text, start + (self.text[start] == "<"), end)
        lines = [self.piece(*match.span()) for match in matches if match["text"]]
        return [each._replace(text=re.sub(r"\\(.)", r"\1", each.text.replace("\\N", ""))) for each in lines]
