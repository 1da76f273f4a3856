"""After any edits, what was computed incrementally equals what is computed from scratch."""

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from lsprotocol import types

from tacls.diagnose.checking import diagnose
from tacls.present.hover.markdown import hover
from tacls.read.document import Document
from tacls.read.tac.notation import sketches
from tacls.represent.text.source import Source, Span, TextEdit
from tacls.serve.buffers import Buffer
from tests.helpers.programs import GENERATORS, random_c
from tests.helpers.wire import position_of

SNIPPETS = [
    "",
    "\n",
    "\r\n",
    "\r",
    " ",
    "x",
    "变量",
    "😀",
    "1",
    ";",
    "{",
    "}",
    "(",
    ":",
    "/*",
    "*/",
    "#",
    "//",
    '"',
    "\f",
    "0.5",
]
SNIPPETS += [
    "goto L1\n",
    "func g(a)\n",
    "end\n",
    "# outputs: a\n",
    "int a;",
    "if (a) ",
    "@g {\n",
    "jmp .top1;",
    "a = b;",
]


def results(document):
    found = [(each.code, each.span, each.message, each.related) for each in diagnose(document)]
    lines = range(0, len(document.source.lines), 9)
    return found, [hover(document, line, 6, ["live", "reaching", "available"]) for line in lines]


class Editing(RuleBasedStateMachine):
    language = encoding = ""

    @initialize(seed=st.integers(0, 200))
    def open(self, seed):
        self.text = random_c(seed) if self.language == "toy" and seed % 2 else GENERATORS[self.language](seed)
        self.buffer = Buffer(types.TextDocumentItem("untitled:1", self.language, 0, self.text), self.encoding)
        self.history = []

    def replace(self, start, stop, text):
        self.history.append(self.text)
        start, stop = (at - (self.text[at - 1 : at + 1] == "\r\n") for at in (start, min(stop, len(self.text))))
        ends = (types.Position(**position_of(self.text, at, self.encoding)) for at in (start, stop))
        self.buffer.change([types.TextDocumentContentChangePartial(types.Range(*ends), text)], len(self.history))
        self.text = self.text[:start] + text + self.text[stop:]

    @rule(
        random=st.randoms(use_true_random=True), size=st.sampled_from([0, 0, 1, 3, 30]), text=st.sampled_from(SNIPPETS)
    )
    def type(self, random, size, text):
        start = random.randint(0, len(self.text))
        self.replace(start, start + size, text)

    @rule(random=st.randoms(use_true_random=True))
    def copy_a_line(self, random):
        start = self.text.rfind("\n", 0, random.randint(0, len(self.text))) + 1
        self.replace(start, start, random.choice(self.text.split("\n")) + "\n")

    @rule()
    def undo(self):
        self.replace(0, len(self.text), self.history[-1] if self.history else self.text)

    @invariant()
    def equals_from_scratch(self):
        assert self.buffer.current.source.text == self.text
        assert results(self.buffer.current.document) == results(Document.of(self.text, self.language))
        self.buffer.release()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
@pytest.mark.parametrize("language", GENERATORS)
def test_random_edits(language, encoding):
    machine = type("Editing", (Editing,), {"language": language, "encoding": encoding})
    run_state_machine_as_test(machine, settings=settings(max_examples=4, stateful_step_count=12))


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("tac", "func f(a)\nreturn a\nend\nfunc g(b)\nreturn b\nend"),
        ("toy", "int f(int a) {\nreturn a;\n}\nint g(int b) {\nreturn b;\n}"),
        ("bril", "@f(a) {\nret a;\n}\n@g(b) {\nret b;\n}"),
    ],
)
def test_typing_in_one_function_keeps_the_analyses_of_the_others(language, text):
    before = Document.of(text, language)
    flows = list(map(before.flow, before.units))
    after = before.edited([TextEdit(Span(1, 0, 1, 0), "\n")])
    assert [after.flow(unit) is flow for unit, flow in zip(after.units, flows, strict=True)] == [False, True]


@pytest.mark.parametrize(("header", "end"), [("func {}(a)", "end"), ("{}:", "")])
def test_a_half_typed_line_does_not_have_the_other_functions_analysed_again_and_again(header, end):
    text = "".join(f"{header.format(name)}\nb = a + 1\nreturn b\n{end}\n" for name in ("f", "main"))
    document, rounds = Document.of(text + "call f, 1\n" * (not end)), []
    for _ in range(2):
        rounds.append(set())
        for line in ("b", "b =", "b = a", "b = a +", "b = a + 1"):
            before = document
            document = document.edited([TextEdit(Span(1, 0, 2, 0), line + "\n")])
            before.release(document)
            assert results(document) == results(Document("tac", document.source))
            rounds[-1].add(document.flow(document.units[1]))
    assert len(rounds[0]) > 1
    assert rounds[1] == rounds[0]


def test_an_edit_reparses_only_its_line(monkeypatch):
    read, real = [], sketches.read_line
    monkeypatch.setattr(sketches, "read_line", lambda text, dialect: read.append(text) or real(text, dialect))
    before = Document("tac", Source.of("a = 1\nb = 2\nc = 3"))
    read.clear()
    before.edited([TextEdit(Span(1, 4, 1, 5), "70707")])
    assert read == ["b = 70707"]
