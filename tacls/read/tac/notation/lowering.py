"""Makes a `Line` of a sketch: from its translation, as an error, or as skipped text."""

import re

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.parsing.unread_text import unread
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.items import is_operand
from tacls.read.tac.notation.rows import is_blank
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.notation.translation import TranslatedTokens, Translation, Unknown
from tacls.read.tac.notation.vocabulary import RELATIONS
from tacls.read.tac.reading.lines import Line, lower_line
from tacls.read.tac.reading.names import GRAMMAR
from tacls.represent.ir.instructions import Kind


def lowered(sketch: Sketch, translation: Translation, conventions: Conventions, known: Known) -> Line | None:
    """None if the translation is not a statement after all."""
    parts, text = sketch.parts, sketch.line.text
    statement = translation.whole or parts.statement
    labels = [label for label in parts.labels if label.start < statement.start]
    if labels and labels[-1].text in conventions.tags:
        statement = statement.from_column(text, labels.pop().start)
    tokens = TranslatedTokens(text, statement, sketch.dialect.sigils, conventions, known)
    is_header = bool(translation.parts) and translation.parts[0] == "func "  # its label says no more than it does
    for label in () if is_header else labels:
        tokens.add_label(label)
    for part in translation.parts:
        tokens.add(part)
    line, tree = Line(text), GRAMMAR.parse(tokens)
    if not isinstance(tree, Node):
        return None
    line.number, line.block, line.unsure = sketch.line.number, translation.block, translation.unsure
    if translation.otherwise and (other := lowered(sketch, translation.otherwise[1], conventions, known)):
        line.otherwise = translation.otherwise[0], other
    line.guessed = translation.guessed and (translation.guessed.start, translation.guessed.end)
    lower_line(line, tokens, tree, sketch.dialect)
    if any(isinstance(part, Unknown) for part in translation.parts):
        line.shape = " ".join("_" if is_operand(item) or item.text in RELATIONS else item.text for item in parts.items)
    if any(isinstance(part, Unknown) and part.only_computes for part in translation.parts):
        line.instrs = [instr.changed(only_computes=instr.kind is Kind.OPAQUE) for instr in line.instrs]
    line.is_translated, line.is_row = True, translation.is_row
    line.header = line.header and line.header._replace(scoped=False)
    line.notable |= bool(line.block or line.unsure)
    line.plain &= not (line.block or line.unsure or conventions.triples or "MEMBER" in tokens.kinds)
    line.habits = {"end": ";" * (text[statement.end :].strip() == ";")} if line.instrs else {}
    if line.is_row and parts.row:
        blanks = [field.text for field in parts.row.fields if is_blank(field)]
        line.habits |= {"blank": blanks[0]} if blanks else {}
    return line


def skipped(sketch: Sketch, why: str) -> Line:
    line = Line(sketch.line.text)
    line.skipped, line.notable, line.is_caption = why, True, why in ("title", "prose")
    if why == "ellipsis":  # it stands for code, so a jump may lead there
        line.number = sketch.line.number
        line.instrs = [instr for instr in sketch.line.instrs if instr.kind is Kind.LABEL]
    return line


def with_mistake(sketch: Sketch, mistake: Mistake) -> Line:
    line, code = Line(sketch.line.text), sketch.parts.code
    line.instrs = [instr for instr in sketch.line.instrs if instr.kind is Kind.LABEL]
    line.instrs.append(unread(line.text, (code.start, code.end), sorted(set(re.findall(r"[\w.$@%]+", code.text)))))
    line.number, line.mistake, line.non_integers, line.notable = sketch.line.number, mistake, True, True
    return line


def settled_as(sketch: Sketch, verdict: str | Mistake) -> Line:
    """The same object for as long as the verdict stays, so that its function is not analysed again."""
    key = verdict.message if isinstance(verdict, Mistake) else verdict
    if key not in sketch.settled:
        sketch.settled[key] = skipped(sketch, verdict) if isinstance(verdict, str) else with_mistake(sketch, verdict)
    return sketch.settled[key]
