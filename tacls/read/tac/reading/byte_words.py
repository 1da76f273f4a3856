"""The words that TAC has only after `# addresses: bytes`. In any other listing they are names like the rest.

Variables still have no types, and every integer is a signed one of 64 bits. Only memory and casts know other sizes.
"""

import re

from tacls.read.parsing.grammar import Tokens
from tacls.represent.ir.expressions import NULL, Named, const
from tacls.represent.ir.library import STREAMS
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import operator
from tacls.represent.ir.types import F32, F64, I8, I16, I32, I64, PLAIN, POINTER, U8, U16, U32

_NUMBERS = {"int8": I8, "uint8": U8, "int16": I16, "uint16": U16, "int32": I32, "uint32": U32, "int64": I64}
_NUMBERS |= {"float32": F32, "float64": F64}
CELLS = {**_NUMBERS, "void *": POINTER}
CELL_NAMES = {type: name for name, type in CELLS.items()}

CASTS = {name: operator(Opcode.CONVERT, gives=type, symbol=name) for name, type in _NUMBERS.items()}
# A store fits its value to the cell, so that a load gives just what was stored.
STORING = {_NUMBERS[name]: cast.implied for name, cast in CASTS.items()}
TO_ADDRESS = CASTS["void *"] = operator(Opcode.CONVERT, I64, POINTER, symbol="void *")
FROM_ADDRESS = CASTS["intptr_t"] = operator(Opcode.CONVERT, POINTER, I64, symbol="intptr_t")
LOADS = {type: operator(Opcode.LOAD, type, PLAIN if type.is_integer else type) for type in CELLS.values()}

_UNSIGNED_KINDS = dict.fromkeys(("udiv", "urem"), "UNSIGNED_PRODUCT") | {"ushr": "UNSIGNED_SHIFT"}
_UNSIGNED_KINDS |= dict.fromkeys(("ult", "ule", "ugt", "uge"), "UNSIGNED_RELATION")
UNSIGNED = {word: operator(Opcode[word.upper()], I64, symbol=word) for word in _UNSIGNED_KINDS}

POINTERS = {"NULL": NULL} | {name: Named(name, const(value)) for name, value in STREAMS.items()}
COMMAND_LINE = "argv"  # as the second parameter of main, it gets the words of the command line
RESERVED = frozenset({*CASTS, *UNSIGNED, *POINTERS})


def _pointer_to(cell: str) -> str:
    return cell + ("*" if cell.endswith("*") else " *")


def access_of(cell: str) -> str:
    """What stands before the address in a load or a store."""
    return f"*({_pointer_to(cell)})"


# Each phrase is one token. They are listed without their spaces.
_PHRASES = {access_of(name).replace(" ", ""): ("ACCESS", access_of(name)) for name in CELLS}
_PHRASES |= {f"({name})".replace(" ", ""): ("CAST", f"({name})") for name in CASTS}
_OTHER_ACCESS = re.compile(r"\*\(\w+\*+\)")  # as `*(int *)`, which gets an error that lists the types
_LONGEST_PHRASE = 6
_KINDS = _UNSIGNED_KINDS | dict.fromkeys(POINTERS, "NULL")


def with_byte_words(tokens: Tokens) -> Tokens:
    found, words, at = Tokens(tokens.text, [], [], [], []), tokens.words, 0
    while at < len(words):
        kind, word, stop = _KINDS.get(words[at], tokens.kinds[at]), words[at], at + 1
        if kind == "CALL" and tokens.word_at(stop) == "*":
            kind = "CALL_THROUGH"
        for end in range(at + 3, min(at + _LONGEST_PHRASE, len(words)) + 1) if word in ("*", "(") else ():
            if phrase := _PHRASES.get(joined := "".join(words[at:end])):
                (kind, word), stop = phrase, end
            elif _OTHER_ACCESS.fullmatch(joined):
                kind, word, stop = "ACCESS", tokens.text[tokens.starts[at] : tokens.ends[end - 1]], end
        found.add(kind, word, tokens.starts[at], tokens.ends[stop - 1])
        at = stop
    return found
