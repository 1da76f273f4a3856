"""Each part of tacls that reads what users write, on its own, with texts for a fuzzer to start from."""

import ast
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from tacls.analyse.catalog import ANALYSES
from tacls.diagnose.settings import Settings, settings_in
from tacls.grade.findings import wrong_answers
from tacls.present.notation import described, lines_read, notation_of
from tacls.read.document import Document
from tacls.read.files.decoding import decode
from tacls.read.parsing.directives import conventions_in, directive_in
from tacls.read.recognition import plain_language
from tacls.read.tac.notation.rows import Field, items_in
from tacls.read.tac.notation.teaching import is_lesson, lesson_in, spelling
from tacls.read.tac.reading.names import Sigils
from tacls.represent.text.source import Source

PROJECT = Path(__file__).parent.parent
_ANSWERED = b"p = &a\nL: b = a + i\ni = 1\nif b goto L  # "
_ODD_CHARACTERS = "²٣ßİ变😀\u00a0\u2028\ufeff\f\r\t\0"
_FOREIGN_WORDS = {"cp1252": "größer é", "cp1251": "сумма", "gbk": "循环变量", "cp932": "変数の値", "cp949": "변수"}


class Reader(NamedTuple):
    read: Callable[[bytes], object]
    sources: list[str]  # its code. The strings in it become words for the fuzzer
    seeds: Callable[[], list[bytes]]
    longest: int = 250  # bytes. A short text is read quickly, and a fault in it is easy to see

    def words(self) -> list[bytes]:
        found = {word for text in _strings_in(*self.sources) if len(text) < 200 for word in text.split()}
        found |= {word for text in found for word in re.findall(r"\w+", text)}
        found |= {"\n", "0", "-1", "0.5", "1e999", "9" * 25, "'a'", *_ODD_CHARACTERS}
        return sorted(_bytes(word) for word in found if len(word) < 30)


def _bytes(text: str) -> bytes:
    return text.encode(errors="replace")


def _text(data: bytes) -> str:
    """As a file with a stray byte is read."""
    return data.decode(errors="surrogateescape")


def _strings_in(*patterns: str) -> Iterator[str]:
    """The string literals of Python files and grammars, the programs in pages, and the whole of other files."""
    for path in sorted(path for pattern in patterns for path in PROJECT.glob(pattern)):
        text = path.read_text()
        if path.suffix == ".py":
            constants = (node.value for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Constant))
            yield from (value for value in constants if isinstance(value, str))
        elif path.suffix == ".lark":
            yield from re.findall(r'"([^"\s]+)"', text)
        elif path.suffix == ".md":
            yield from re.findall(r"```(?!console|sh)\w+\n(.*?)```", text, re.DOTALL)
        else:
            yield text


def _samples(mark: str, *patterns: str) -> Callable[[], list[bytes]]:
    """The strings that have the mark."""
    return lambda: [_bytes(text) for text in _strings_in(*patterns) if re.search(mark, text)]


_latest: dict[str, Document] = {}


def _parsed(language: str, data: bytes) -> Document:
    """As an edit of the last text, so that the lines which they share are not parsed again."""
    document = _latest[language] = Document(language, Source.of(_text(data)), _latest.get(language))
    for problem in (*document.program.errors, *document.ignored_directives):
        assert problem.message and 0 <= problem.span.line <= problem.span.end_line < len(document.source.lines)
    return document


def _notation(data: bytes) -> None:
    document = _parsed("tac", data)
    described(notation_of(document))
    lines_read(document)


def _directives(data: bytes) -> None:
    """Each lesson is tried on each line. `notation` has the lessons as part of a whole listing."""
    lines = Source.of(_text(data)).lines
    conventions_in(lines, range(len(lines)))
    for line in lines:
        directive_in(line)
    for line in filter(is_lesson, lines):
        try:
            taught = spelling(*lesson_in(line))
        except ValueError:  # how a lesson is refused
            continue
        for other in lines:
            taught.applied(items_in(Field(other, 0), Sigils()))


def _answers(data: bytes) -> None:
    """The text is a comment after a program that stays the same."""
    wrong_answers(_parsed("tac", _ANSWERED + data), Settings())


def _answer_seeds() -> list[bytes]:
    sets = ["{a, b}", "∅", "0110", "b@2, d1", "(i,3)", "a + i", "i=[0, 9]", "i ↦ ⊥", "p→{a, b}", "{b, c}, {a}", "i=-"]
    names = [f"{name}-{side}" for name in ANALYSES for side in ("in", "out")] + ["live-gen", "block reaching-kill"]
    return [_bytes(f"expect {name}: {each}") for name in names for each in sets]


def _encodings(data: bytes) -> None:
    decoded = decode(data)
    assert decoded.encode(decoded.text) == data
    decoded.encode(f"nop\n{decoded.text[1:]}")


def _encoding_seeds() -> list[bytes]:
    lines = [(f"x = 1  # {word}\r\nprint x\n", encoding) for encoding, word in _FOREIGN_WORDS.items()]
    unicode = [
        line.encode(encoding) for line, _ in lines for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")
    ]
    return unicode + [line.encode(encoding) + more for line, encoding in lines for more in (b"", line.encode())]


_LANGUAGE_TESTS = ["tests/read/test_recognition.py", "examples/*.tac", "examples/*.toy", "examples/*.bril", "docs/*.md"]
_DIRECTIVE = r"(#|//|;) *(notation|inputs|outputs|int-bits|print-style|addresses|convention|blocks|order|constants) *:"
READERS = {
    "notation": Reader(
        _notation,
        ["tacls/read/tac/notation/*.py", "grammars/tac.lark"],
        _samples(r"\n", "tests/read/tac/**/*.py", "docs/notation*.md", "docs/tac*.md"),
    ),
    "directives": Reader(
        _directives,
        ["tacls/read/parsing/*directives.py", "tacls/read/tac/notation/teaching.py", "grammars/tac.lark"],
        _samples(_DIRECTIVE, "tests/**/*.py", "docs/*.md"),
    ),
    "toy": Reader(
        lambda data: _parsed("toy", data),
        ["tacls/read/toy/syntax/*.py", "tacls/read/toy/meaning/*.py", "grammars/toy.lark"],
        _samples(r";|#define", "tests/read/toy/*.py", "docs/toy*.md"),
        longest=120,
    ),
    "llvm": Reader(
        lambda data: _parsed("llvm", data),
        ["tacls/read/llvm/syntax/*.py", "tacls/read/llvm/checking/*.py", "grammars/llvm.lark"],
        lambda: [
            piece if b"define" in piece else b"define i32 @f(i32 %a, ptr %p) {\n" + piece + b"\nret i32 0\n}"
            for text in _samples("[%@]", "tests/read/llvm/*.py", "tests/read/llvm/*.ll", "docs/llvm*.md")()
            for piece in ([text] if len(text) < 400 else re.findall(rb"(?:.+\n){1,3}", text))
        ],
        longest=180,
    ),
    "bril": Reader(
        lambda data: _parsed("bril", data),
        ["tacls/read/bril/*.py", "grammars/bril.lark"],
        _samples(";", "tests/read/bril/*.py", "docs/bril.md", "examples/*.bril"),
        longest=120,
    ),
    "recognition": Reader(
        lambda data: plain_language(_text(data).splitlines()),
        ["tacls/read/recognition.py", "tacls/read/*/program.py"],
        _samples(r"\n", *_LANGUAGE_TESTS),
        longest=80,
    ),
    "answers": Reader(
        _answers,
        [
            *(f"tacls/grade/{name}.py" for name in ("questions", "comments", "forgiving", "typed_sets")),
            "tacls/present/typed_facts.py",
        ],
        _answer_seeds,
        longest=70,
    ),
    "encodings": Reader(_encodings, ["tacls/read/files/*.py"], _encoding_seeds),
    "settings": Reader(
        lambda data: settings_in(_text(data), "tacls.toml"),
        ["tacls/diagnose/settings.py", "tacls/read/tac/notation/teaching.py"],
        _samples(r"(?m)^\[(rules|hover|notation|inlay)|^(convention|practice) =", "tests/**/*.py", "docs/*.md"),
    ),
}
