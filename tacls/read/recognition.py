"""Tells the language of a text from its lines.

TAC comes in any notation, so its reader makes something of almost any text. This keeps other languages away from it.
Each line votes for the languages whose marks it has, so one odd or half-typed line decides nothing.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from tacls.read.front_end import Changes, Lessons, Parsed
from tacls.represent.ir.program import Context, Notation, Problem, Semantics
from tacls.represent.text.source import Source, Span, TextEdit
from tacls.support.audience import worded

_SAMPLE_LINES, _SAMPLE_CODE_LINES = 3_000, 120
_SAMPLE_COLUMNS = 200

TITLES = {"tac": "three-address code", "toy": "toy C", "bril": "Bril", "llvm": "LLVM IR"}
_NO_CONTEXT = Context(Semantics(), Notation(lambda expr, instr: ""))
_INSIST = "Read it as three-address code all the same", "# language: tac"


class Marks(NamedTuple):
    """Patterns for the start of a line, after its label or number."""

    heading: str = ""  # one such line settles the language
    sign: str = ""  # TAC has no such line
    usual: str = ""  # TAC may have such a line too, so these count only beside a sign
    fewest: int = 1  # lines that must have a mark


_LLVM_TYPE = r"(?:i\d+|ptr|float|double|void|label|\[\d+ x )"
_MIPS_REGISTER = r"\$(?:[atskvf]?\d+|zero|sp|fp|gp|ra|at)\b"
_RISCV_REGISTER = r"\b(?:f?[ast]\d\d?|x\d\d?|zero|sp|fp|ra)\b"
_X86_REGISTER = r"%?\b(?:[er]?[abcd]x|[abcd]l|[er](?:[sd]i|[sb]p)|r(?:8|9|1[0-5])d|xmm\d+)\b"
_ARITHMETIC = r"(?:add|sub|mult?|div|mod|neg|and|or|not|eq|lt|gt|cmp\w*|dup|swap|[-+*/])"

_MARKS = {
    "llvm": Marks(
        heading=r"(?:define|declare)\b[^@]*@\S+\s*\(|target (?:triple|datalayout) *=|source_filename *=",
        sign=rf"(?:store|ret|br) {_LLVM_TYPE}|%\S+ = (?:alloca|load|icmp \w+|getelementptr\b.*) {_LLVM_TYPE}",
        usual=rf"[%@]\S+ = [a-z ]+ {_LLVM_TYPE}|call {_LLVM_TYPE}",
    ),
    "Koopa IR": Marks(
        heading=r"(?:fun|decl) @\w+\s*\(|(?:global )?[@%]\w+ = alloc [*\[]*i32\b",
        sign=r"[@%]\w+ = (?:getelemptr|getptr|load) [@%]\w+(?:,|$)",
        usual=r"[@%]\w+ = [a-z]+ |store .*, [@%]|br .*, %",
    ),
    "bril": Marks(
        heading=r'@[\w.%]+\s*(?:\([^()]*\))?\s*(?::\s*[\w<>]+\s*)?\{|\{?\s*"(?:functions|instrs)"\s*:\s*\[',
        sign=r"[\w.%]+\s*:\s*(?:int|bool|float|char|ptr<.*>)\s*=\s*[a-z]+\b[^=+*(),]*;",
        usual=r"(?:print|br|store|free) .*;|@\w+\s*\(",
    ),
    "MIPS assembly": Marks(
        sign=rf"syscall$|(?:l[wbia]|lui|s[wb]|addi|addi?u|subi?u|mf(?:lo|hi)|jr|move)\s+{_MIPS_REGISTER}",
        usual=rf"[a-z.]+\s+{_MIPS_REGISTER}",
    ),
    "RISC-V assembly": Marks(
        # t0 and t1 are the temporaries of TAC too, so a sign needs another register, or an address.
        sign=rf"ecall$|f?[ls][wdb]\s+{_RISCV_REGISTER}\s*,\s*-?\d+\({_RISCV_REGISTER}\)"
        r"|(?:li|la|lui|mv|addiw?|jr)\s+(?:a[0-7]|x\d\d?|sp|s0|ra)\b"
        rf"|[a-z]+\s+(?:a0\s*,\s*{_RISCV_REGISTER}|\w+\s*,\s*zero\b)",
        usual=rf"[a-z.]+\s+{_RISCV_REGISTER}",
    ),
    "x86 assembly": Marks(
        sign=rf"(?i:(?:mov|lea|push|pop|xor|cmp|imul|idiv)[a-z]{{0,3}}\s.*{_X86_REGISTER}|int\s+(?:21h|\$?0x80))",
        usual=rf"(?i:[a-z]+\s.*{_X86_REGISTER}|(?:mov|push|cmp)[lqb]\s|leave|cltd|cdq|\w+\s+(?:d[bwd]|segment|ends)\b)",
    ),
    "ARM assembly": Marks(
        sign=r"(?i:(?:ldr|str|ldp|stp)b?\s+[rwx]\d+\s*,.*[\[=]|(?:push|pop)\s*\{|bx\s+lr)|mov\s+[wx]0\s*,\s*#?-?\d",
        usual=r"(?i:[a-z]+\s+(?:[rwx]\d+|sp|fp|lr)\s*,)",
    ),
    "stack code": Marks(
        sign=rf"(?i:[ifld]?{_ARITHMETIC};?$|[ifla](?:const|load|store)_\w+$|(?:lit|opr|lod|sto)[\s,]+\d+[\s,]+\d+$"
        r"|\(?(?:local\.[gs]et|[if](?:32|64)\.\w+)\b|(?:load|store)_(?:fast|name|const)\s)",
        usual=r"(?i:\w*(?:push|pop|load|store|const)\w*(?:\s+[^\s,=]+){0,2};?$|(?:[lr]value|ldc|lod|sto|lit)\s|:=$)"
        r"|[A-Z]+_[A-Z_]+(?:\s+\d+(?: \(.*\))?)?$",
        fewest=3,
    ),
}
_DIRECTIVES = {"directive": r"\.(?:globl|section|p2align|arch|size|word|space|zero|asci[iz]z?)\b"}
_C = {
    "preprocessed": r"#\s*(?:include\s*[<\"]|define\s+[A-Z_]+\s)",
    "structure": r"\}?\s*(?:while|for|switch)\s*\((?!.*\bgoto\b)"
    r"|\}?\s*(?:do|else|(?:else\s+)?if\s*\(.*\))\s*\{|[^{]*\)\s*\{.*;|if\s*\(.*\)\s*\w+\s*=[^=].*;",
    "function": r"(?:(?:static|unsigned)\s+)*(?:int|void|float|double|char|bool|long)[\s*]+\w+\s*\(.*\)\s*\{?$|\{$",
    "statement": r".*;\s*\}*$",
}
_TAC = {
    "tac": r"(?i:(?:if\w*\s.*)?goto\s+[\w.()]+$|if\w*\s+[^(].*\bgoto\b|_?t\d+\s*:?=.*[\w\]]$"
    r"|\(\s*\S+\s*,[^,]*,[^,]*,[^,]*\)$|(?:push)?param\s+\w|call\s+\w+\s*,\s*\d|(?:begin|end)_?func\b)",
    "like tac": r"_?(?i:t|te?mp)_?\d+\s*=|(?:if\s*\(.*\)\s*)?goto\s",
    "no semicolon": r"[\w\[\]]+\s*:?=.*[\w\])]$|(?:print|read)\s+\w[^;]*$",
}
# Most languages here have these, so they say nothing.
_NEUTRAL = r"(?i:(?:ret|return|nop|call|jmp|jump|j|jal|b|bl|j[a-z]{1,2}|halt|label)(?:\s+[^\s,]+)?;?$|\.\w|[{}()]*$)"

_LABEL = re.compile(r"\s*(?:\(?\d+[).:]?\s+|[\w.$%]+\s*:(?!=|\s*[\w<>]+\s*=)\s*)*")
_COMMENT = re.compile(r"//.*|#(?!\s*(?:include|define)\b|-?\d).*|^\s*;.*|\s;\s*[^\W\d][^;]*$")
_BLOCK_COMMENT = re.compile(r'(//.*|"[^"]*")|/\*.*?\*/|(/\*.*)')
INSISTS = re.compile(r"\s*(?:#|//|;)\s*language\s*:\s*(tac|pseudo)\b", re.IGNORECASE)
_LESSON = re.compile(r"\s*(?:#|//|;)\s*notation\s*:\s*[\"']([^\"']*)")


class Recognised(NamedTuple):
    language: str  # one that tacls reads, or else the name of the language in words
    line: int  # the first that shows it
    is_also_tac: bool  # some compilers write their TAC so that a C compiler can run it


def plain_language(lines: Sequence[str], lessons: Lessons = ()) -> Recognised | None:
    """None unless the text leaves little doubt."""
    ballots = list(_ballots(lines))
    votes: Counter[str] = Counter()
    for ballot, count in Counter(ballots).items():
        votes.update(dict.fromkeys(ballot, count))
    language, mark = _winner(votes)
    if not language:
        return None
    voters = (line for line, ballot in zip(lines, ballots, strict=False) if language in ballot or mark in ballot)
    if language != "tac" and _is_taught(voters, lines, lessons):
        return None
    line = next(number for number, ballot in enumerate(ballots) if mark in ballot)
    return Recognised(language, line, mark == "preprocessed" and 4 * votes["like tac"] >= votes["statement"])


def _winner(votes: Counter[str]) -> tuple[str, str]:
    """The language, and the mark that shows it."""
    if votes["insists"]:
        return "tac", "insists"
    for language in _MARKS:
        if votes[f"{language} heading"] and votes[language] >= votes["tac"]:
            return language, f"{language} heading"
    # A few lines of another language may stand among TAC, as in notes. Most of them must agree.
    for language, marks in _MARKS.items():
        if votes[f"{language} sign"] and votes[language] >= marks.fewest and 2 * votes[language] > votes["code"]:
            return language, f"{language} sign"
    if votes["directive"] and not (votes["tac"] or votes["no semicolon"] or votes["statement"]):
        return "assembly", "directive"
    if votes["tac"] > 1:  # notes may show the source beside its translation
        return "tac", "tac"
    if votes["statement"] > votes["no semicolon"]:
        if votes["structure"]:
            return "toy", "structure"
        if votes["preprocessed"]:
            return "toy", "preprocessed"
        if votes["function"] and not (votes["tac"] or votes["like tac"]):  # some compilers write TAC to look like C
            return "toy", "function"
    if votes["no semicolon"] > 2 and not any(votes[mark] for mark in _C):
        return "tac", "no semicolon"
    return "", ""


def _ballots(lines: Sequence[str]) -> Iterator[frozenset[str]]:
    """One for each of the first lines. Compilers often print the source as comments among its translation."""
    is_in_comment, wanted = False, _SAMPLE_CODE_LINES
    for line in islice(lines, _SAMPLE_LINES):
        if is_in_comment or "/*" in line:
            line, is_in_comment = without_block_comments("/*" * is_in_comment + line)
        yield (ballot := _ballot(line))
        wanted -= "code" in ballot
        if not wanted:
            return


def without_block_comments(line: str) -> tuple[str, bool]:
    """Also says whether one is still open at the end of the line."""
    is_open = any(match[2] for match in _BLOCK_COMMENT.finditer(line))
    return _BLOCK_COMMENT.sub(r"\1", line), is_open


@lru_cache(_SAMPLE_LINES + 1)
def _ballot(line: str) -> frozenset[str]:
    """The marks that a line has. It is "code" if it counts against the languages that it does not vote for."""
    if (insists := INSISTS.match(line)) and insists[1].lower() == "tac":
        return frozenset({"insists"})
    code = _COMMENT.sub("", line[:_SAMPLE_COLUMNS]).strip()
    code = _LABEL.sub("", code, count=1)
    marks = {mark for names, pattern in _patterns() if pattern.match(code) for mark in names}
    is_neutral = re.match(_NEUTRAL, code) and marks.isdisjoint(_MARKS)
    return frozenset(marks if is_neutral else marks | {"code"})


@lru_cache(1)
def _patterns() -> list[tuple[tuple[str, ...], re.Pattern[str]]]:
    """Each with the marks that it gives."""
    found = [((mark,), pattern) for mark, pattern in (_C | _TAC | _DIRECTIVES).items()]
    of_languages = (
        ((language, f"{language} {kind}"), pattern)
        for language, marks in _MARKS.items()
        for kind, pattern in (("heading", marks.heading), ("sign", marks.sign), ("usual", marks.usual))
    )
    return [(marks, re.compile(pattern)) for marks, pattern in (*found, *of_languages) if pattern]


def _is_taught(foreign: Iterable[str], lines: Sequence[str], lessons: Lessons) -> bool:
    """Whether the user has taught TAC a word that one of the foreign lines starts with."""
    own = [lesson[1] for line in islice(lines, _SAMPLE_LINES) if (lesson := _LESSON.match(line))]
    patterns = [*own, *(pattern for pattern, _ in lessons)]
    return not _first_words(foreign).isdisjoint(_first_words(patterns))


def _first_words(texts: Iterable[str]) -> set[str]:
    return {word.lower() for text in texts for word in _LABEL.sub("", text, count=1).split()[:1]}


class OtherLanguage(Parsed):
    """A text that is plainly not in the language that it was given as. It has one error, and no code."""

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
