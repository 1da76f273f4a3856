"""Reads a jump, in a row or in words. It is known by its target; what is left over is its condition."""

import re

from tacls.read.parsing.grammar import Mistake
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.rows import Field, Row
from tacls.read.tac.notation.translation import (
    Name,
    Part,
    Setting,
    Translation,
    hidden,
    is_whole_number,
    opaque,
    said,
    unknown_operation,
)
from tacls.read.tac.notation.vocabulary import ARROWS, JUMP_ROLES, RELATIONS, Meaning, Role, in_english, meaning

LEFT, RIGHT, FLAG = hidden("left"), hidden("right"), hidden("flag")
UNFILLED = hidden("nowhere")
BLOCK_END = hidden("end")  # stands for the place after a block, until the function is put together

# In the patterns, \1 stands for the letters of a word that jumps, \2 for those of `then` and \3 for those of `else`.
_WORDS = re.compile(
    r"(?<![\w$.@%#])(?:(?i:go|jump|jmp|branch|ir|aller|v[aá]i?|saltar?) +(?i:to|[aà]|para)\b|[^\W\d]\w*\b)(?![\[.])"
    r"|[-=]>"
)
_TARGET = r"(?:(?:label|lbl|line)\s+)?(?P<{}>[(\[<]\s*[\w.$@%]+\s*[)\]>]|[#*]?[\w.$@%]+(?:\(\d+\)\w*|#\d+)?)\s*:?"
_OTHERWISE = rf"(?:[\s;,}}]*\x03+[\s{{:]*(?:\x01+\s*)?{_TARGET.format('otherwise')})?[\s;}}]*(?:endif|fi)?"
_JUMP = rf"(?:\x02+[\s{{]*\x01+|\x01+|\x02+)[\s:,]*{_TARGET.format('target')}"
# `if c goto L`, however the words before and after the condition are spelled.
_PHRASE = re.compile(
    r"(?:(?P<word>(?:\x03+\s*)?[^\W\d_]+(?:[-_][^\W\d_]+)*|\x03+)(?![\w\[.])[\s:]*)?(?P<test>[^\x01-\x03]*?)[\s,:{]*"
    rf"(?P<unless>\x03+\s+)?{_JUMP}{_OTHERWISE}",
    re.IGNORECASE,
)
_REVERSED = re.compile(rf"{_JUMP}[\s,]+(?P<word>if\w*|unless)\b\s*(?P<test>.+)", re.IGNORECASE)
_STATED_BEFORE = re.compile(r"([^\W\d]+)\s+(?=[\w(%#@$])")
_STATED_AFTER = re.compile(r"(?<=[\w)])\s+(?:is\s+)?([^\W\d]+)$")
_IN_A_JUMP = ("goto", "go", "to", "then", "else", "label", "jump", "line", "?", ":")
_SENSES = {"true": True, "nz": True, "false": False, "z": False, "zero": False, "not": False}
_QUOTED_NAME = re.compile(r'"([^\W\d]\w*)"')


def target_of(field: Field) -> Field:
    return field.stripped("()[]<>:#*\"' ")


def is_target(field: Field, known: Known) -> bool:
    return target_of(field).text in known.labels


def _marked(text: str) -> str:
    """For the patterns above. An arrow jumps only after an `if`."""

    def mark(word: re.Match[str]) -> str:
        english = in_english(word[0])
        is_arrow = english in ARROWS and text[:2].lower() == "if"
        goes = is_arrow or english.replace("_", "") in ("ifgoto", "thengoto") or meaning(word[0]).role is Role.GOTO
        letter = "\x01" if goes and len(english) > 1 else {"then": "\x02", "else": "\x03"}.get(english)
        return letter * len(word[0]) if letter else word[0]

    return _WORDS.sub(mark, text)


def targets_in(body: Field) -> list[Field]:
    jumps = re.finditer(f"(?:{_JUMP}|\x03+\\s+{_TARGET.format('otherwise')})", _marked(body.text), re.IGNORECASE)
    return [target_of(body.part(*jump.span(jump.lastgroup or 0))) for jump in jumps]


def phrase(body: Field, conventions: Conventions) -> Translation | None:
    if re.fullmatch(r"(?i)goto\W*calling\s+(?:program|function|procedure)\W*", body.text):
        return said("return")
    text = _marked(body.text) if len(body.text) < 300 else ""
    if not (match := _REVERSED.fullmatch(text) or _PHRASE.fullmatch(text)):
        return None
    groups = {name: body.part(*match.span(name)) for name, text in match.groupdict().items() if text}
    word, test = groups.get("word"), groups.get("test")
    targets = [target_of(groups[name]) for name in ("target", "otherwise") if name in groups]
    sense = meaning(word.text) if word else Meaning(Role.BRANCH, "true")
    if test is None:
        is_plain = (word is None and body.text[:2].lower() != "if") or sense == Meaning(Role.BLOCK, "else")
        return said("goto {}", Name(targets[0])) if is_plain and len(targets) == 1 else None
    if word and sense.role is Role.UNKNOWN and re.search(r"(?i)\bif_?goto", body.text):  # `a < b IFGOTO L`
        test, sense = body.part(0, test.end - body.start), Meaning(Role.BRANCH, "true")
    if word is None and "if" not in body.text.lower():
        return None  # `a < b goto L` has lost its `if`
    if sense == Meaning(Role.BLOCK, "while"):
        sense = Meaning(Role.BRANCH, "true")
    if sense.role is not Role.BRANCH or sense.detail not in ("true", "false"):
        operands = [test.part(*each.span()) for each in re.finditer(r"[^\s,]+", test.text)]
        return _branch(word or body, sense, operands, targets, conventions)
    negated = (sense.detail == "false") ^ ("unless" in groups)
    for stated in filter(None, (_STATED_BEFORE.match(test.text), _STATED_AFTER.search(test.text))):
        if (holds := _SENSES.get(in_english(stated[1]))) is not None:
            negated ^= not holds
            test = test.part(0, stated.start()) if stated.start() else test.part(stated.end())
            break
    if _QUOTED_NAME.search(test.text) and re.search(r'"\s*(?:[<>]|(?i:lt|gt|le|ge|eq|ne)\b)', test.text):
        unquoted = test._replace(text=_QUOTED_NAME.sub(r" \1 ", test.text)).stripped()
        return _jump_if(negated, "{}", [unquoted], targets)._replace(doubt="it has names in quotes, like strings")
    return _jump_if(negated, "{}", [test], targets)


def _jump_if(negated: bool, test: str, operands: list[Part], targets: list[Field]) -> Translation:
    house = f"{'ifFalse' if negated else 'if'} {test} goto {{}}" + " else goto {}" * (len(targets) - 1)
    return said(house, *operands, *map(Name, targets))


def jump_row(row: Row, conventions: Conventions, known: Known) -> Translation:
    fields = [each for each in row.operands if in_english(each.text) not in _IN_A_JUMP or each.text in known.labels]
    if row.results is not None:
        targets, operands = row.results, fields
    elif _is_unfilled(row, fields, conventions, known):
        nowhere = [UNFILLED.field]
        found = _branch(row.op, row.meaning, fields, nowhere, conventions) if fields else said("goto {}", UNFILLED)
        return found._replace(doubt="a jump has no target yet")
    else:
        targets, operands = _parted(fields, row.meaning, conventions, known)
    if not targets:
        if conventions.has_blocks and row.role is Role.BRANCH and operands:
            return block_test(operands, row.meaning.detail == "false", "if")
        raise Mistake(f"Expected a label or a statement number in this {row.op.text}", (row.op.start, row.op.end))
    targets = list(map(target_of, targets))
    word = operands[-1].text if len(operands) > 1 and not row.is_tabular else ""
    if len(word) > 3 and word.isalpha() and not known.is_variable(word) and row.meaning.detail in ("true", "false"):
        # The word may say `goto`, or `is false`.
        return opaque(operands[-1], operands[:-1], FLAG).then(_jump_if(False, "{}", [FLAG], targets[:2]))
    if any(re.search(r"[{}=]|\(\D", target.text) for target in targets):
        raise Mistake(f"Expected only a label at the end of this {row.op.text}", (row.op.start, row.op.end))
    if row.role is Role.GOTO and not operands and len(targets) == 1:
        if row.results and not is_target(targets[0], known) and row.op.text.lower() == "jump":
            anywhere = said("if ? goto {}", BLOCK_END)
            return opaque(row.op, targets).then(anywhere)._replace(block="indirect", guessed=None)
        return said("goto {}", Name(targets[0]))
    found = _branch(row.op, row.meaning, operands, targets, conventions)
    if conventions.doubts_targets and operands and is_whole_number(operands[0]) and is_whole_number(targets[0]):
        return found._replace(doubt=f"nothing shows whether {row.op.text} names its target first or last")
    return found


def lone_test(code: Field, conventions: Conventions) -> Translation | None:
    """`if c then`, whose block ends at an `endif`; or `if c` alone, whose `goto` may be on the next line."""
    match = re.fullmatch(r"(?i:(if|while))\b\s*(.+?)\s*(?i:then|do|:)?", code.text)
    if not match or re.search(r"(?i)\bgo|\bju?mp|,| - | _", code.text):
        return None
    test, is_if = code.part(*match.span(2)), match[1].lower() == "if"
    if conventions.has_blocks:
        return block_test([test], False, "if" if is_if else "while do")
    if is_if and re.fullmatch(r"\(?\s*[\w$.@%#]+\s*(?:[<>=!]=?\s*[\w$.@%#]+\s*)?\)?", test.text):
        return block_test([test], False, "next")._replace(guessed=code.part(0, 2))
    return None


def block_test(operands: list[Field], negated: bool, block: str) -> Translation:
    return _jump_if(not negated, " ".join(["{}"] * len(operands)), [*operands], [BLOCK_END.field])._replace(block=block)


def _is_unfilled(row: Row, fields: list[Field], conventions: Conventions, known: Known) -> bool:
    """Whether it is `(j<, a, b, _)`, which waits for backpatching."""
    if conventions.has_blocks or len(row.fields) != 3 or row.filled[-1] != "_" or not row.fields[-1].text:
        return False
    wanted = 0 if row.role is Role.GOTO else 2 if row.meaning.detail in RELATIONS else 1
    has_target = any(is_target(field, known) for field in fields)
    return len(fields) == wanted and not has_target and not conventions.target_first


def _parted(
    fields: list[Field], sense: Meaning, conventions: Conventions, known: Known
) -> tuple[list[Field], list[Field]]:
    """The targets, and the rest."""
    labelled = [is_target(field, known) for field in fields]
    if not fields or (conventions.has_blocks and sense.role is Role.BRANCH and not any(labelled)):
        return [], fields
    if len(fields) > 2 and all(labelled[-2:]):
        return fields[-2:], fields[:-2]
    if labelled[0] != labelled[-1]:
        first = labelled[0]
    else:
        first = conventions.target_first and (labelled[0] or is_whole_number(target_of(fields[0])))
    return (fields[:1], fields[1:]) if first else (fields[-1:], fields[:-1])


def _relation(field: Field) -> str | None:
    role, detail = meaning(field.text)
    found = "==" if field.text == "=" else detail if role in (Role.BINARY, *JUMP_ROLES) else None
    return found if found in RELATIONS else None


def _branch(
    word: Field, sense: Meaning, operands: list[Field], targets: list[Field], conventions: Conventions
) -> Translation:
    condition = sense.detail if sense.role in (Role.BRANCH, Role.BINARY) else ""
    if sense.role is Role.GOTO and (len(targets) == 2 or len(operands) == 3):  # `br c, A, B`
        condition = "true"
    if sense.role is Role.COPY:  # `(=, a, b, 7)`
        condition = "=="
    negated = condition == "false"
    relation = next((field for field in operands if _relation(field)), None) if len(operands) == 3 else None
    if relation and condition in ("true", "false"):
        condition, operands = _relation(relation) or "", [field for field in operands if field is not relation]
    if len(targets) <= 2:
        if condition in RELATIONS and len(operands) == 2:
            return _jump_if(negated, f"{{}} {condition} {{}}", [*operands], targets)
        if condition in ("true", "false") and len(operands) == 1:
            return _jump_if(negated, "{}", [*operands], targets)
        if condition.endswith(" 0") and len(operands) == 1:
            return _jump_if(False, f"{{}} {condition}", [*operands], targets)
        if conventions.has_tests and condition in ("true", "false") and not operands:
            return _jump_if(negated, "{}", [FLAG], targets)
        if conventions.has_flags and condition and not operands and not condition.endswith(" 0"):
            relation_ = {"true": "!=", "false": "=="}.get(condition, condition)
            return _jump_if(False, f"{{}} {relation_} {{}}", [LEFT, RIGHT], targets)
    # It jumps, but the text does not say when.
    is_word = sense.role is Role.UNKNOWN or word.text.lower() == "if" or (sense.role is Role.GOTO and bool(operands))
    test = opaque(word, operands, FLAG) if is_word else unknown_operation(word, operands, FLAG)
    found = test.then(_jump_if(False, "{}", [FLAG], targets[:2]))
    if sense.role in (Role.UNKNOWN, Role.COPY) and not (operands or conventions.has_flags or conventions.has_tests):
        return found._replace(otherwise=(Setting.BEFORE_A_LABEL, said("goto {}", Name(targets[0]))))
    return found
