"""Says what a line means under its file's conventions: its translation, an error, or skipped text."""

import re

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.parsing.mistakes import unread
from tacls.read.tac.habits import Habits
from tacls.read.tac.notation import functions, jumps, prose
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.jumps import FLAG
from tacls.read.tac.notation.phrases import Infix
from tacls.read.tac.notation.row_reading import translated_row
from tacls.read.tac.notation.rows import Field, Row, is_blank, is_operand, items_in
from tacls.read.tac.notation.sketches import Sketch, uncertain_names
from tacls.read.tac.notation.translation import (
    NOTHING,
    Name,
    Part,
    Token,
    TranslatedTokens,
    Translation,
    Unknown,
    opaque,
    said,
)
from tacls.read.tac.notation.vocabulary import ASSIGNMENT_SIGNS, JUMP_ROLES, RELATIONS, UNKNOWN, Role, is_type, meaning
from tacls.read.tac.reading.lines import Line, lower_line
from tacls.read.tac.reading.names import GRAMMAR
from tacls.represent.ir.instructions import Kind

_STATEMENT_WORDS = ("if", "goto", "print", "return", "param", "read")


def translated(sketch: Sketch, conventions: Conventions, known: Known) -> Line:
    """The line as the grammar read it, unless it has a better reading."""
    parts, house = sketch.parts, sketch.line
    if sketch.headings or (prose.is_ruler(house.text) and house.mistake):
        return skipped(sketch, "ruler")
    if prose.is_ellipsis(parts.code.text):
        return skipped(sketch, "ellipsis")
    if (label := sketch.lone_word) and label.text in known.bare_labels and label != parts.code and not parts.labels:
        return lowered(sketch, said("label {}", Name(label)), conventions, known) or house  # `--- L1 ---`
    if house.is_caption and label:
        return house
    if prose.is_title(house.text) and not parts.header:
        return skipped(sketch, "title")
    try:
        found = _translation(sketch, conventions, known)
    except Mistake as mistake:
        is_row = parts.row and parts.row.is_tabular and not house.tree
        return _with_mistake(sketch, mistake.with_traceback(None)) if is_row else house
    line = found and lowered(sketch, found, conventions, known)
    if line and not line.mistake:
        return line
    if house.tree:
        return house
    if found and parts.row and parts.row.role is Role.PRINT:  # what it prints is more than an operand
        return lowered(sketch, opaque(parts.row.op, parts.row.operands), conventions, known) or house
    found = None if line else _unknown_shape(sketch, known)
    return line or (found and lowered(sketch, found, conventions, known)) or _unread_row(sketch) or house


def _unknown_shape(sketch: Sketch, known: Known) -> Translation | None:
    """The last resort, for a whole line with a word that nothing explains. It reads its variables, and may jump."""
    code, items = sketch.parts.statement, sketch.parts.statement_items
    words = [item for item in items if item.text.isidentifier() and not known.is_variable(item.text)]
    targets = [item for item in words if item.text in known.labels]
    word = next((item for item in words if item not in targets and meaning(item.text) == UNKNOWN), None)
    is_balanced = code.text.count("(") == code.text.count(")")
    is_whole = is_balanced and items and (is_operand(items[-1]) or items[-1].text == ")")
    is_whole = is_whole and (targets or not any(meaning(item.text).role in JUMP_ROLES for item in words))
    if not (word and is_whole) or len(targets) > 1 or any(item.text in (";", "{", *ASSIGNMENT_SIGNS) for item in items):
        return None
    found = opaque(word, [item for item in items if is_operand(item) and item not in words], FLAG if targets else None)
    return found.then(said("if {} goto {}", FLAG, Name(targets[0]))) if targets else found


def taught(sketch: Sketch) -> Line | None:
    """The line under the first of the user's spellings that fits it."""
    items = sketch.parts.statement_items
    for spelling in sketch.dialect.spellings if items else ():
        translation = spelling.applied(items)
        if translation and (line := lowered(sketch, translation, Conventions(), Known())):
            return line
    return None


def _unread_row(sketch: Sketch) -> Line | None:
    """The grammar knows no rows, so its message would not help."""
    code, row = sketch.parts.code, sketch.parts.row
    if code.text.startswith("(") and code.text.count("(") == code.text.count(")") + 1:
        fix = "Add ')'", code.text[-1] + ")"
        mistake = Mistake("Expected ')' at the end of this row", (code.end - 1, code.end), "syntax-error", fix)
        return _with_mistake(sketch, mistake)
    if row and row.bracketed:
        mistake = Mistake("Expected an operator, and then one operand in each field", (code.start, code.end))
        return _with_mistake(sketch, mistake)
    return None


def _translation(sketch: Sketch, conventions: Conventions, known: Known) -> Translation | None:
    parts, house = sketch.parts, sketch.line
    code, row = parts.code, parts.row
    if sketch.divisor and not house.mistake:
        whole = Field(house.text, 0).part(code.start).stripped("; \t")
        found = Infix(whole, items_in(whole, sketch.dialect.sigils), conventions, known).translated()
        return found._replace(whole=whole) if found and conventions.floor_division else None
    if not code.text:
        return NOTHING if house.mistake and parts.labels else None
    if house.is_nested and parts.labels and prose.is_title_label(parts.labels[0].text):
        return None
    if found := _typed_name(sketch, conventions, known):
        return found
    if uncertain_names(house) and not _wraps_a_row(sketch):
        return _with_names_settled(sketch, conventions, known)
    is_house = not house.mistake and not conventions.triples
    if is_house and (sketch.may_name_a_triple or _is_plain_call(sketch, conventions, known)):
        return None
    if code.text == "}":
        return said("end")
    if parts.header:
        return parts.header
    if not (row and (row.bracketed or (row.separator == "|" and row.role is not Role.UNKNOWN))):
        if found := jumps.phrase(code, conventions) or jumps.lone_test(code, conventions):
            return found
        if ";" in re.sub(r'"[^"]*"', "", parts.statement.text):  # several statements, of which one does not parse
            return functions.declaration(parts.statement)
        if parts.statement == code and (found := Infix(code, parts.items, conventions, known).translated()):
            return found
    has_empty_fields = row and row.is_tabular and "_" in row.filled
    if not has_empty_fields and (found := functions.declaration(parts.statement)):
        return None if code.text.split()[0] in conventions.variables else found
    found = _row(row, conventions, known) if row else None
    if found and conventions.reversed_operands:
        found = found._replace(doubt="its header has the second operand before the first")
    return found and found._replace(is_row=True)


def _with_names_settled(sketch: Sketch, conventions: Conventions, known: Known) -> Translation | None:
    """The grammar has read the line, but for what `p.x` and `null` are."""
    tokens, names = sketch.line.tokens, uncertain_names(sketch.line)
    members = set(filter(known.has_member, names))
    nulls = {name for name in names - conventions.variables if name.isalpha()}
    assert tokens

    def settled(kind: str, field: Field) -> Part:
        if field.text in nulls:
            return Token("NULL", field)
        return field if field.text in members else Token(kind, field)

    pieces = zip(tokens.kinds, map(Field, tokens.words, tokens.starts), strict=True)
    parts = tuple(settled(kind, field) for kind, field in pieces if field.start >= sketch.parts.code.start)
    return Translation(parts) if members or nulls else None


def _wraps_a_row(sketch: Sketch) -> bool:
    """In `Quad(param, x, _, _)`, the grammar sees a call."""
    row, last = sketch.parts.row, sketch.line.instrs[-1]
    is_call = last.kind is Kind.CALL and sketch.parts.code.text.startswith(last.name)
    return bool(is_call and row and row.op.text != last.name)


def _is_plain_call(sketch: Sketch, conventions: Conventions, known: Known) -> bool:
    """`add(a, b)` calls a function. `ADD(a, b, t)` and `scanf(x)` do not, unless the file defines them."""
    line, row = sketch.line, sketch.parts.row
    if not line.instrs or line.instrs[-1].kind is not Kind.CALL:
        return False
    call = line.instrs[-1]
    if call.name in known.defined | known.labels or not row:
        return True
    if _wraps_a_row(sketch):
        return False
    if row.role is Role.READ:
        return not all(isinstance(arg, str) for arg in call.args)
    return not (row.op.text.isupper() or conventions.calls_are_rows or row.role is Role.DECLARE)


def _typed_name(sketch: Sketch, conventions: Conventions, known: Known) -> Translation | None:
    """In `x: int` and `x: int = 3`, x is no label. The course may have its own word for the type."""
    parts = sketch.parts
    if len(parts.labels) != 1 or not parts.items:
        return None
    name, (first, *rest) = parts.labels[0], (item.text for item in parts.items)
    is_own_type = first.isidentifier() and meaning(first) == UNKNOWN and not known.is_variable(first)
    is_own_type &= name.text not in known.targets and (first[0].isupper() if rest else name.text in known.variables)
    if not rest and is_type(first) and (name.text in known.functions or first == "void"):
        return NOTHING  # a function's label, and the type that it returns
    whole, found = parts.code.from_column(sketch.line.text, name.start), None
    if all(is_type(word) or meaning(word).role is Role.DECLARE for word in (first, *rest)):
        found = functions.declaration(whole)
    elif is_own_type and not rest:
        found = said("declare {}", Name(name))
    elif (is_type(first) or is_own_type) and rest[:1] in (["="], [":="]):
        found = Infix(whole, items_in(whole, sketch.dialect.sigils), conventions, known).translated()
        found = found or Infix(whole, [name, *parts.items[1:]], conventions, known).translated()
    return found and found._replace(whole=whole)


def _row(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    name, row = jumps.target_of(row.op), row.without_extra_columns(conventions.extra_columns)
    if row.op.text in conventions.label_words and len(row.operands) == 1:
        return said("label {}", Name(jumps.target_of(row.operands[0])))
    if not row.operands and name.text in known.bare_labels:
        return said("label {}", Name(name))._replace(guessed=None if row.is_tabular else name)
    found = translated_row(row, conventions, known)
    # `if a < b L`, `print a b` and `print a,` are more often slips than notations.
    is_spaced = not row.is_tabular and (len(row.values(1)) > 1 or row.op.text.lower() == "if")
    is_unfinished = row.separator == " " and not row.bracketed and row.filled.endswith("_") and not row.fields[-1].text
    if found and row.op.text.lower() in _STATEMENT_WORDS and (is_spaced or is_unfinished) and not found.block:
        return found._replace(guessed=row.op)
    return found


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
        tokens.add_part(part)
    line, tree = Line(text), GRAMMAR.parse(tokens)
    if not isinstance(tree, Node):
        return None
    line.number, line.block, line.doubt = sketch.line.number, translation.block, translation.doubt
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
    line.notable |= bool(line.block or line.doubt)
    line.plain &= not (line.block or line.doubt or conventions.triples or "MEMBER" in tokens.kinds)
    line.habits = Habits(end=";" * (text[statement.end :].strip() == ";") if line.instrs else None)
    if line.is_row and parts.row:
        line.habits.blank = next((field.text for field in parts.row.fields if is_blank(field)), None)
    return line


def skipped(sketch: Sketch, why: str) -> Line:
    line = Line(sketch.line.text)
    line.skipped, line.notable, line.is_caption = why, True, why in ("title", "prose")
    if why == "ellipsis":  # it stands for code, so a jump may lead there
        line.number = sketch.line.number
        line.instrs = [instr for instr in sketch.line.instrs if instr.kind is Kind.LABEL]
    return line


def _with_mistake(sketch: Sketch, mistake: Mistake) -> Line:
    line, code = Line(sketch.line.text), sketch.parts.code
    line.instrs = [instr for instr in sketch.line.instrs if instr.kind is Kind.LABEL]
    line.instrs.append(unread(line.text, (code.start, code.end), sorted(set(re.findall(r"[\w.$@%]+", code.text)))))
    line.number, line.mistake, line.non_integers, line.notable = sketch.line.number, mistake, True, True
    return line


def settled_as(sketch: Sketch, verdict: str | Mistake) -> Line:
    """The same object for as long as the verdict stays, so that its function is not analysed again."""
    key = verdict.message if isinstance(verdict, Mistake) else verdict
    if key not in sketch.settled:
        sketch.settled[key] = skipped(sketch, verdict) if isinstance(verdict, str) else _with_mistake(sketch, verdict)
    return sketch.settled[key]
