"""A text that is plainly not in the language that it was given as. It has one error, and no code."""

from tacls.read.front_end import Changes, Parsed
from tacls.read.recognition import Recognised
from tacls.represent.ir.program import Context, Notation, Problem, Semantics
from tacls.represent.text.source import Source, Span, TextEdit
from tacls.support.audience import worded

TITLES = {"tac": "three-address code", "toy": "toy C", "bril": "Bril", "llvm": "LLVM IR"}
_NO_CONTEXT = Context(Semantics(), Notation(lambda expr, instr: ""))
_INSIST = "Read it as three-address code all the same", "# language: tac"


class OtherLanguage(Parsed):
    language = ""  # so no front end takes it for an earlier version of its own
    comment = "#"

    def __init__(self, source: Source, given: str, found: Recognised) -> None:
        self.source = source
        self.better = found.language if found.language in TITLES else None  # the language to switch to
        if self.better:
            message = f"This is {TITLES[self.better]}, not {TITLES[given]}. Switch the language"
            message += worded(f", or give the command --language {self.better}")
        else:
            message = f"This is {found.language}, which tacls does not read yet"
        text = source.lines[found.line]
        span = Span(found.line, len(text) - len(text.lstrip()), found.line, len(text.rstrip()))
        fixes = ((_INSIST[0], _INSIST[1] + source.newline),) if given == "tac" else ()
        super().__init__(_NO_CONTEXT, [], [Problem("other-language", span, message, fixes, Span(0, 0, 0, 0))])

    def spell(self, changes: Changes) -> list[TextEdit]:
        return []

    def formatted(self, indent: str) -> list[str]:
        return self.source.lines

    def keywords(self) -> list[str]:
        return []

    def is_name(self, word: str) -> bool:
        return False
