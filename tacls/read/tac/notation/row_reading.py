"""Reads a row, by the role of its first word."""

import re

from tacls.read.tac.notation.assignments import OWN_VALUE, Misfit, assignment
from tacls.read.tac.notation.conventions import OPERATIONS, Conventions, Known, family, shape
from tacls.read.tac.notation.functions import WORD
from tacls.read.tac.notation.jumps import FLAG, LEFT, RIGHT, block_test, is_target, jump_row, target_of
from tacls.read.tac.notation.rows import Field, Row
from tacls.read.tac.notation.translation import (
    NOTHING,
    Name,
    Part,
    Setting,
    Translation,
    hidden,
    is_literal,
    is_whole_number,
    listed,
    opaque,
    said,
)
from tacls.read.tac.notation.vocabulary import ASSIGNING_ROLES, JUMP_ROLES, RELATIONS, TYPES, Role, is_type
from tacls.read.tac.reading.names import RESULT, bare_name
from tacls.represent.ir.expressions import is_temporary

_WORDLIKE = re.compile(r"[.@%]?[^\W\d][\w.-]*|\*\*|//")
_LIKE_A_JUMP = re.compile(r"j|br|if|go", re.IGNORECASE)
_OPERAND = re.compile(r"""[-+*&#%^@$~\[(.\\]*[\w"'`].*""")

_WRAPPED = re.compile(r"(?:(?:FUNCTION|FUNC)<)?([^<>/]+)(?:>|/\d+)", re.IGNORECASE)


def translated_row(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    """None if it has no clear shape. Raises `Mistake` if its word is known and its fields do not fit."""
    if not row.is_tabular and row.op.text in conventions.variables:
        return None
    found = _by_role(_essential(row, known), conventions, known)
    if found and conventions.numbers_are_names:
        return found._replace(doubt="its operands are addresses, and nothing shows which of them hold constants")
    return found


def _essential(row: Row, known: Known) -> Row:
    """Without the type of a call or a jump, and without the function that a row with a field too many is in."""
    names = [field for field in row.operands if not known.is_variable(field.text) and field.text not in known.labels]
    if row.role in (Role.CALL, *JUMP_ROLES):
        return row.without([field for field in names if is_type(field.text)])
    functions = [field for field in names if field.text in known.functions]
    is_too_full = len(row.values(1)) - row.most_operands == len(functions) and row.results is None
    return row.without(functions) if is_too_full and row.role not in (Role.UNKNOWN, Role.FUNCTION) else row


def _by_role(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    role = row.role
    if role in JUMP_ROLES or _compares_and_jumps(row, conventions, known):
        return jump_row(row, conventions, known)
    if role is Role.BINARY and row.meaning.detail in RELATIONS and row.filled == "xx_" and not conventions.triples:
        return said(f"{{}} = {{}} {row.meaning.detail} {{}}", FLAG, *row.operands)
    if role in ASSIGNING_ROLES:
        return _assignment(row, conventions, known)
    starts_with_type = role is Role.UNKNOWN and is_type(row.op.text) and row.operands
    if starts_with_type and ("_" in row.filled or row.fields[-1].text[:1] == '"'):  # `(int, _, _, x)`
        if len(row.operands) == 1:
            return said(f"declare {TYPES[row.op.text.lower().rstrip('*[]:')]} {{}}", row.operands[-1])
        return _declaration(row, known)
    found = _known(row, conventions, known)
    if found is None and (_WORDLIKE.fullmatch(row.op.text) or (row.operands and shape(row) in conventions.habitual)):
        return _unknown(row, conventions, known)
    return found


def _assignment(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    if not all(_OPERAND.fullmatch(each.text) for each in row.operands):
        return None
    try:
        return assignment(row, conventions, known)
    except Misfit:
        may_change_a_variable = not row.is_tabular and row.op.text.isalpha() and any(map(is_literal, row.operands[1:]))
        if not (shape(row) in conventions.habitual or may_change_a_variable) or row.separator == "=":
            raise
    # The course means something else by this word.
    if kin := family(row):
        result, *operands = row.operands if kin in conventions.result_first else [row.operands[-1], *row.operands[:-1]]
        if not is_literal(result):
            return opaque(row.op, operands, result)._replace(guessed=None)
    found = _unknown(row, conventions, known)
    return found and found._replace(guessed=None)


def _compares_and_jumps(row: Row, conventions: Conventions, known: Known) -> bool:
    """`(<, a, b, 7)` has a target where others have a result."""
    if len(row.operands) != 3 or row.results is not None or not (row.meaning.detail in RELATIONS or row.op.text == "="):
        return False
    first, _, last = row.operands
    if conventions.numbers_are_names:
        return False
    in_result = first if OPERATIONS in conventions.result_first else last
    is_to_number = is_whole_number(target_of(in_result)) and "#" not in in_result.text
    return is_to_number or is_target(first, known) or is_target(last, known)


def _known(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    role, operands = row.role, row.values(1)
    if role is Role.LABEL and len({target_of(field).text for field in operands}) == 1:
        return said("label {}", Name(target_of(operands[0])))
    if role is Role.COMPARE and len(operands) == 2 and row.results is None:
        return said("{} = {}; {} = {}", LEFT, operands[0], RIGHT, operands[1])
    if role is Role.BLOCK and conventions.has_blocks:
        if row.meaning.detail == "do" and operands:
            return block_test(operands, False, "do")
        return None if operands else Translation(block=row.meaning.detail)
    if role in (Role.PARAM, Role.FORMAL) or (role is Role.PUSH and conventions.pushes_arguments):
        return _parameter(row, known)
    if role is Role.CALL:
        return _call(row, conventions, known)
    if role in (Role.RESULT, Role.POP):
        return _fetched_result(row)
    if role is Role.RETURN and len({field.text for field in operands}) <= 1:
        is_value = operands and operands[0].text not in known.functions - known.variables
        return said("return {}", operands[0]) if is_value else said("return")
    if role in (Role.READ, Role.PRINT):
        return _input_or_output(row, conventions)
    texts = (each.text for each in row.operands)
    has_scope = any(text in known.functions or text == "global" or is_type(text) for text in texts)
    if role is Role.DECLARE or (row.op.text.lower() == "alloc" and has_scope):
        return _declaration(row, known)
    if role is Role.FUNCTION:
        names = [field for field in row.operands if not is_literal(field) and not is_type(field.text)]
        if not names and row.op.text.lower() not in ("func", "function", "proc", "def"):
            return said("BeginFunc")
        return said("func {}", Name(names[0].stripped(":"))) if len(names) == 1 else None
    ends_function = role is Role.HALT and len(operands) == 1 and operands[0].text in known.defined  # `exit f`
    if ends_function or (role is Role.END and len(operands) <= 2):
        return said("end {}", Name(operands[0])) if len(operands) == 1 and not is_literal(operands[0]) else said("end")
    if row.op.text.lower() == "sys" and row.is_tabular and not operands:
        return said("halt")
    if role is Role.MARKER and not any(known.is_variable(field.text) for field in operands) and len(operands) < 3:
        names_a_function = len(operands) == 1 and operands[0].text in known.functions
        opens_it = names_a_function and row.op.text.lower() in ("begin", "start")
        return said("func {}", Name(operands[0])) if opens_it else NOTHING
    if role in (Role.HALT, Role.NOP) and all(map(is_literal, operands)):
        return said(role.name.lower())
    return None


def _input_or_output(row: Row, conventions: Conventions) -> Translation | None:
    operands, word = [*row.values(1), *(row.results or ())], row.op.text.lower()
    if word == "outputai" and len(operands) == 2:
        return said("print {}[{}]", *operands)
    # Where memory has numbered cells, these words name a cell.
    names_cell = word in ("output", "in") and len(operands) == 1 and is_whole_number(operands[0])
    if conventions.has_loads and (names_cell or (word in ("iread", "fread", "cread") and len(operands) == 1)):
        return said("read *{}" if row.role is Role.READ else "print *{}", operands[0])
    if row.is_tabular and len(operands) == 2 and operands[0].text == operands[1].text:
        operands.pop()
    if not all(_OPERAND.fullmatch(field.text) for field in operands):
        return None
    if row.role is Role.PRINT:
        if row.results:
            return None
        # `OUT a\n` prints a, and a line break.
        operands = [field.part(0, -2) if re.fullmatch(r"\w+\\n", field.text) else field for field in operands]
        return said(f"print {listed(operands)}", *operands)
    targets = [field.stripped("&") for field in operands if not is_literal(field)]
    if not targets and len(operands) == 1 and operands[0].text.strip('"').isidentifier():
        targets = [operands[0].stripped('"')]
    if not targets or (row.op.text.lower() == "get" and len(targets) > 1):
        return None
    return said("; ".join(["read {}"] * len(targets)), *targets)


def _declaration(row: Row, known: Known) -> Translation | None:
    names = row.values(1) or row.operands[-1:]
    if row.results and len(names) == 1 and is_literal(names[0]):  # `const 3 -> t`
        return said("{} = {}", row.results[0], *names)
    has_two = row.filled == "x_x" and len(names) == 2 and not is_literal(names[1])
    if len(names) == 2:
        has_two |= names[1].text[0] == '"' or (row.op.text.lower() == "const" and is_literal(names[1]))
    names = names[::-1] if has_two and is_literal(names[1]) else names
    if has_two and (is_literal(names[0]) or is_temporary(names[0].text)):  # a declaration with its first value
        doubt = f"{names[0].text} may be a size or a value" if is_literal(names[0]) else ""
        doubt *= row.op.text.lower() != "const" and names[0].text[0] != '"'
        return said("{} = {}", names[1], names[0])._replace(doubt=doubt)
    names = [field for field in names if not is_literal(field) and field.text not in (*known.functions, "global")]
    if len(names) != 1:
        return None
    return said(f"{row.meaning.detail or 'declare'} {{}}", names[0])


def _unknown(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    operands, results = row.operands.copy(), [*(row.results or ())]
    if not all(_OPERAND.fullmatch(field.text) for field in (*operands, *results)):
        return None
    if any(field.text.lower() == "goto" for field in operands[:-2]):
        return None
    ends = [field for field in results or operands[:1] + operands[-1:] if field.text not in known.functions]
    is_like_a_jump = _LIKE_A_JUMP.match(row.op.text) or (row.filled == "__x" and known.targets)
    to_number = is_like_a_jump and operands and is_whole_number(operands[-1])
    if row.role is Role.UNKNOWN and (to_number or any(is_target(field, known) for field in ends)):
        return jump_row(row, conventions, known)
    result = results.pop() if len(results) == 1 else None
    if row.results is None and conventions.triples:
        result = OWN_VALUE.field
    elif row.results is None and operands and (column := _assigned_column(row, conventions)) is not None:
        result = operands.pop(column)
    if result and not re.fullmatch(r"[ #%^@$]?[\w.$]+", result.text):
        operands.append(result)
        result = None
    found = opaque(row.op, [*operands, *results], result)
    fields = (row.op, *row.operands)
    named = [field for field in fields if field.text in known.functions or bare_name(field.text) == "main"]
    if len(named) == 1 and all(field in named or is_literal(field.stripped("[]()")) for field in row.operands):
        start, end = (Setting.AT_A_START, said("func {}", Name(named[0]))), (Setting.AT_AN_END, said("end"))
        found = found._replace(otherwise=end if named[0].text in known.defined else start)
    elif not row.operands:
        found = found._replace(otherwise=(Setting.AT_AN_END, said("end")))
    return found if row.role is Role.UNKNOWN or not row.is_tabular else found._replace(guessed=None)


def _assigned_column(row: Row, conventions: Conventions) -> int | None:
    """Which operand an unknown word plainly assigns."""
    end = next((end for word, end in conventions.assigning if word == row.op.text), None)
    is_constant = end is not None and is_literal(name := row.operands[end]) and not conventions.is_name(name.text)
    return None if is_constant else end


def _parameter(row: Row, known: Known) -> Translation | None:
    """Beside the value may stand its position, its size, or a word for how it is passed."""
    operands = row.results or row.values(1)
    tags = [field for field in operands if not known.is_variable(field.text)]
    tags = [field for field in tags if field is not operands[0] and (WORD.fullmatch(field.text.strip("()")))]
    modes = {row.meaning.detail, *(field.text.lower() for field in tags)}
    operands = [field for field in operands if field not in tags]
    if len(operands) == 2 and is_whole_number(operands[0]):
        operands.pop(0)
    if len(operands) != 1:
        return NOTHING if not row.operands else None  # it makes room on the stack, or clears it
    by_reference = said("param {}" if is_literal(operands[0]) else "param &{}", operands[0])
    if modes & {"ref", "r", "reference", "var"}:
        return by_reference
    if "ret" in modes:  # the next call leaves its result there
        result = said("declare {}", operands[0])._replace(block="result")
        return result if tags else result._replace(otherwise=(Setting.BEFORE_AN_ARGUMENT, by_reference))
    is_typed = len(row.operands) > 1 and is_type(row.operands[0].text) and not is_literal(operands[0])
    if row.role is not Role.FORMAL and not is_typed:
        return said("param {}", operands[0])
    return said("popparam {}", operands[0])._replace(otherwise=_after_a_call(operands[0]))


def _after_a_call(result: Field) -> tuple[Setting, Translation]:
    return Setting.AFTER_A_CALL, said("{} = {}", result, hidden(RESULT))


def _call(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    operands = [
        field.part(*wrapped.span(1)) if (wrapped := _WRAPPED.fullmatch(field.text)) else field for field in row.operands
    ]
    result = row.results[0] if row.results else None
    if operands and operands[-1].text.startswith(":="):
        result = operands.pop().part(2)
    if not operands:
        return None
    names_a_function = any(field.text in known.defined for field in operands)
    callees = known.defined if names_a_function else known.functions | known.labels
    named = [at for at, field in enumerate(operands[:2]) if field.text in callees]
    is_second = row.meaning.detail == "result" or named == [1] or (not named and is_temporary(operands[0].text))
    if is_second and result is None and len(operands) > 1 and not is_literal(operands[1]):
        first = operands.pop(0)
        if is_whole_number(first):
            operands.insert(1, first)
        else:
            result = first
    callee, *rest = operands
    has_room_for_count = (len(row.fields) == 3 and row.bracketed) or (len(rest) == 2 and row.separator == " ")
    counts = conventions.has_params or has_room_for_count
    count = rest.pop(0) if rest and is_whole_number(rest[0]) and counts else None
    is_last_column = len(row.fields) == 3 and rest and rest[-1] == row.fields[-1] and "_" in row.filled
    may_be_result = result is None and len(rest) == 1 and not is_literal(rest[0])
    if may_be_result and (count or is_last_column or (conventions.has_params and is_temporary(rest[0].text))):
        result = rest.pop()
    if not WORD.fullmatch(callee.text) or (count and rest):
        return None
    if is_whole_number(callee):  # a subroutine that is known by its statement's number
        callee = callee._replace(text=f"({callee.text})", start=-1)
    house = f"{{}}({listed(rest)})" if rest else "call {}, {}" if count else "call {}"
    fields: list[Part] = [Name(callee), *rest, *([count] if count else ())]
    if result is None and conventions.triples:
        result = OWN_VALUE.field
    return said("{} = " + house, result, *fields) if result else said(house, *fields)


def _fetched_result(row: Row) -> Translation | None:
    targets = row.results or row.values(1)
    if len(targets) != 1:
        return None
    if row.role is Role.POP:  # it assigns, but tacls does not follow the stack
        return opaque(row.op, [], targets[0])._replace(guessed=None, otherwise=_after_a_call(targets[0]))
    return _after_a_call(targets[0])[1]
