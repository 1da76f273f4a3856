"""What the words of course compilers mean. Case, underscores, dashes and type marks do not matter."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from tacls.support.words import nearest


class Role(Enum):
    UNKNOWN = auto()
    BINARY = auto()  # detail: the operator
    UNARY = auto()  # detail: the operator
    COMPOUND = auto()  # `+=`; detail: the operator
    STEP = auto()  # `inc`; detail: the operator
    COPY = auto()
    LOAD = auto()
    STORE = auto()
    GET_ELEMENT = auto()
    SET_ELEMENT = auto()
    COMPARE = auto()  # sets the flags that a later jump tests
    LABEL = auto()
    GOTO = auto()
    BRANCH = auto()  # detail: "true", "false", a relation, or a relation and " 0"
    BLOCK = auto()  # detail: "else", "endif", "while", "do" or "endwhile"
    PARAM = auto()
    FORMAL = auto()
    NEW = auto()  # makes an object, of a size that tacls does not work out
    PUSH = auto()
    POP = auto()
    CALL = auto()  # detail: "result" if the result is named first
    RESULT = auto()  # fetches what the last call returned
    RETURN = auto()
    READ = auto()
    PRINT = auto()
    HALT = auto()
    NOP = auto()
    MARKER = auto()  # does nothing, and is no statement
    DECLARE = auto()  # detail: "global", or ""
    FUNCTION = auto()
    END = auto()

    __hash__ = object.__hash__  # Enum's own is written in Python


class Meaning(NamedTuple):
    role: Role
    detail: str = ""


UNKNOWN = Meaning(Role.UNKNOWN)
JUMP_ROLES = (Role.GOTO, Role.BRANCH)
ASSIGNING_ROLES = (
    Role.BINARY, Role.UNARY, Role.COMPOUND, Role.STEP, Role.COPY, Role.LOAD, Role.STORE, Role.GET_ELEMENT,
    Role.SET_ELEMENT,
)  # fmt: skip
FETCHING_ROLES = (Role.READ, Role.FORMAL, Role.POP, Role.RESULT)  # `x = input`

RELATIONS = {
    "<": "lt lss less lessthan smaller",
    "<=": "le leq lte ≤ =< lesseq lessequal lessequals lessorequal lessthanequal lessthanorequal",
    ">": "gt gtr grt greater greaterthan great",
    ">=": "ge geq gte gre ≥ greatereq greaterequal greaterequals greaterorequal greaterthanequal greaterthanorequal",
    "==": "eq equ eql equal equals eqeq ===",
    "!=": "ne neq <> ≠ !== /= ~= noteq notequal notequals nequal neql",
}
_OPERATORS = RELATIONS | {
    "+": "add plus addition",
    "-": "sub minus subtract subtraction subt",
    "*": "mul mult multiply times multiplication mpy",
    "/": "div divide division",
    "%": "mod rem modulo modulus remainder",
    "**": "pow",
    "&&": "and land logicaland logand",
    "||": "or lor logicalor logor",
    "&": "band bitand bitwiseand",
    "|": "bor bitor bitwiseor",
    "^": "xor bxor bitxor bitwisexor",
    "<<": "shl sll lsl lshift shiftleft leftshift",
    ">>": "shr sra asr sar rshift shiftright rightshift",
}
_PREFIXES = {
    "-": "neg negate negative uminus unaryminus umin usub inv @ u-",
    "!": "! not lnot logicalnot",
    "~": "~ bnot bitnot bitwisenot complement",
    "&": "addr address addressof addrof la lea",
    "*": "deref dereference",
    "+": "uplus unaryplus",
    "(float)": "inttofloat inttoreal int2float itof i2f itr tofloat int2real itor",
    "(int)": "floattoint realtoint float2int ftoi f2i toint",
}
_WORDS = {
    Meaning(Role.STEP, "+"): "++ inc incr increment",
    Meaning(Role.STEP, "-"): "-- dec decr decrement",
    Meaning(Role.COPY): "= := ← <- assign assignment assig asgn asn asig assg mov move mv copy cpy set i2i f2f atrib "
    "storei storef",
    Meaning(Role.COPY, "constant"): "loadi loadimm loadconst ldc ldi li imm imed loadlit",
    Meaning(Role.LOAD): "load ld lw lod fload loadvar loadv",
    Meaning(Role.STORE): "store st sw sto fstore storevar storev",
    Meaning(Role.GET_ELEMENT): "=[] [] aload index from loadai loadao",
    Meaning(Role.SET_ELEMENT): "[]= astore storeai storeao into",
    Meaning(Role.COMPARE): "cmp compare icmp fcmp",
    Meaning(Role.LABEL): "label lab lbl lb setlabel deflabel",
    Meaning(Role.GOTO): "goto go j jp jmp jump jumpi jumpto br bra branch b ujp rj dsvs",
    Meaning(Role.BRANCH, "true"): "if elif elseif cbr cjump cjmp condjump condbr tjump tjp gotov",
    Meaning(Role.BRANCH, "false"): "ifn iff unless fjump fjp fj dsvf jpc jump0",
    Meaning(Role.BLOCK, "else"): "else el",
    Meaning(Role.BLOCK, "endif"): "endif ifend ie ei fi",
    Meaning(Role.BLOCK, "while"): "while wh",
    Meaning(Role.BLOCK, "do"): "do",
    Meaning(Role.BLOCK, "endwhile"): "endwhile whileend we ew",
    Meaning(Role.PARAM): "param parm par para parameter arg argument aparam pushparam pusharg putparam actual valact",
    Meaning(Role.PARAM, "ret"): "refparam retparam",
    Meaning(Role.FORMAL): "fparam formal paraint parachar popparam poparg getparam getarg receive recv "
    "loadparam loadarg",
    Meaning(Role.NEW): "new newarray alloca malloc allocate newobj newobject",
    Meaning(Role.PUSH): "push",
    Meaning(Role.POP): "pop",
    Meaning(Role.CALL): "call lcall jal jsr gosub invoke callfunc funccall callproc llamar llamada chamar chama appel",
    Meaning(Role.CALL, "result"): "callr",
    Meaning(Role.RESULT): "getretval getret getreturn getresult retrieve",
    Meaning(Role.RETURN): "return ret retv retn rtn retval returnvalue returnval",
    Meaning(Role.READ): "read readln scan scanf input inp in get cin scf rd",
    Meaning(Role.PRINT): "print println printf printmulti printnl write writeln writenl output outputai out outp outln "
    "put puts cout display disp show prt prtf echo wr wri",
    Meaning(Role.HALT): "halt hlt stop exit quit endprogram programend",
    Meaning(Role.NOP): "nop noop skip pass",
    Meaning(Role.MARKER): "start begin callstart callend begincall endcall beginargs popparams startprogram "
    "beginprogram programstart era link unlink",
    Meaning(Role.DECLARE): "declare decl dcl var variable local data const declarearray declarevar vardecl array list "
    "newvar defvar",
    Meaning(Role.DECLARE, "global"): "global glob globl",
    Meaning(Role.FUNCTION): "func function fun fn proc procedure pro def define method subroutine frame prog program "
    "beginblock entry enter funcdef funcname unit",
    Meaning(Role.END): "end ep endp endblock endprog enddef endmain endu leave",
}
_FUNCTION_WORD = "(?:func|function|fun|fn|proc|procedure|method|sub)"
_OPENS = re.compile(rf"(?:begin|start|enter|def){_FUNCTION_WORD}|{_FUNCTION_WORD}(?:begin|start|entry|label|decl)")
_CLOSES = re.compile(rf"(?:end|endof|exit|leave){_FUNCTION_WORD}|{_FUNCTION_WORD}(?:end|exit)")

# The house type that each word declares. The others declare a variable of no particular type.
TYPES = dict.fromkeys(("int", "integer", "entero", "inteiro", "long", "short", "i32", "i64", "inttk"), "int")
TYPES |= dict.fromkeys(("float", "double", "real", "flotante", "f32", "f64"), "float")
TYPES |= dict.fromkeys(("char", "chartk", "bool", "boolean", "string", "str", "cadena", "void", "byte", "unsigned"), "")
TYPES |= dict.fromkeys(("u32", "u64", "int32", "int64", "entier"), "")

ANY_TYPE = f"(?:{'|'.join(TYPES)})"

# Spanish, Portuguese and French, without accents.
_IN_ENGLISH = {
    "add": "suma sumar soma somar ajouter",
    "sub": "resta restar subtrai subtrair soustraire moins",
    "mul": "multiplica multiplicar multiplier",
    "div": "divide dividir diviser",
    "less": "menor",
    "greater": "mayor maior",
    "equal": "igual egal vaut",
    "ne": "diferente distinto",
    "assign": "asignar asigna asignacion atribui atribuir aff affect affecter",
    "label": "etiqueta etiq etiquette rotulo",
    "goto": "ira irpara vapara vai vaipara aller allera salto saltar salta saut sauter desvio desvia",
    "to": "para",
    "if": "si se",
    "then": "entonces entao alors",
    "else": "sino senao sinon",
    "not": "no non nao",
    "true": "verdadero verdadeiro vrai",
    "false": "falso faux",
    "param": "parametro",
    "receive": "recibir recebe",
    "call": "llamar llamada llama chamar chama appel appeler",
    "return": "retornar retorna retorno retorne retour retourner devolver",
    "read": "leer lee ler leia lire",
    "print": "imprimir imprime imprima escribir escribe escreva escrever mostrar ecrire afficher",
    "halt": "pare parar",
    "function": "funcion funcao fonction procedimiento procedimento",
    "begin": "inicio debut",
    "end": "fin fim",
    "endfunction": "finfuncion fimfuncao finfonction",
}
_ENGLISH = {word: english for english, words in _IN_ENGLISH.items() for word in words.split()}

_BLANKS = r"_ __ ___ - -- --- / \ # ~ ∅ none null nil n/a empty vide (null)"
BLANKS = frozenset({"", *_BLANKS.split()})
ASSIGNMENT_SIGNS = ("=", ":=", "←", "<-", ":-")
ARROWS = ("=>", "->", "→", "⇒", "INTO")
# They stand between operands, and say nothing.
LINKS = ("to", "by", "with", "from", "args", "arguments")

_BY_WORD = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_BY_WORD |= {word: Meaning(Role.UNARY, op) for op, words in _PREFIXES.items() for word in words.split()}
_BY_WORD |= {word: Meaning(Role.BINARY, op) for op, words in _OPERATORS.items() for word in (op, *words.split())}
_BY_WORD |= {f"{op}=": Meaning(Role.COMPOUND, op) for op in ("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")}
_RELATION_OF = {word: op for op, words in RELATIONS.items() for word in (op, *words.split())}

_CONDITIONS = _RELATION_OF | {"=": "==", "n==": "!=", "e": "==", "l": "<", "g": ">"}
_CONDITIONS |= dict.fromkeys(("t", "true", "nz", "nez", "neqz", "notzero", "nonzero", "nzero"), "true")
_CONDITIONS |= dict.fromkeys(("f", "false", "z", "ez", "eqz", "zero", "not", "unless"), "false")
_CONDITIONS |= {f"{word}z": f"{_RELATION_OF[word]} 0" for word in ("lt", "le", "gt", "ge")}
_GO = "goto|go|jump|jmp|branch|br"
_JUMP = re.compile(rf"(?:(?:{_GO}|jp(?=[ftzn])|j|b)(if|on)?|(if))(.*?)(?:{_GO})?(?:condition)?")
_COMPARISON = re.compile(r"(?:[if]?cmp|set|is|s|c)(.+)")
_TYPE_NAME = "int|integer|float|real|char|str|string|bool"
# A mark for the type of the operands, or for one that is a constant: iadd, addI, read_int, move8.
_MARKED = (
    re.compile(rf"(?:{_TYPE_NAME}|op|[if]|r(?=\w{{3}}))(.+)"),
    re.compile(rf"(.+?)(?:{_TYPE_NAME}|op|[ifcwblq.]|(?<=\W)r|4|8|16|32|64)"),
)
_MARKABLE = {Role.BINARY, Role.UNARY, Role.COPY, Role.READ, Role.PRINT, Role.RETURN, Role.CALL, Role.DECLARE}
_MARKABLE |= {Role.PARAM, Role.FORMAL}
_PUNCTUATION = re.compile(
    r"^[@.%]+(?=[a-z])|^\w+\.(?=print|read)|^(?:op|opcode|tac|ir)(?:_|\.|::)"
    r"|(?:(?<=\w\w)|(?<=^[jb]))[-_. ]+(?=[\w<>=!])|(?<=\w):$"
)
_IDLE_PARTS = "val value var variable op stmt instr const imm func function void expr def label to s i f d w l a"
_FILLERS = {*_IDLE_PARTS.split(), *TYPES}
_ARRAY = "(?:table|array|arr|list|vec|vector|elem|element|item|index|indexed|idx)"
_FIELD = "(?:field|attr|attribute|member|prop|property)"
_GET, _SET = "(?:get|load|ld|read|access)", "(?:set|store|st|write|assign|put)"
_BY_PATTERN = (
    (re.compile(f"{_ARRAY}?{_GET}{_ARRAY}+|{_ARRAY}{_GET}"), Meaning(Role.GET_ELEMENT)),
    (re.compile(f"{_ARRAY}?{_SET}{_ARRAY}+|{_ARRAY}{_SET}"), Meaning(Role.SET_ELEMENT)),
    (re.compile(f"{_GET}{_FIELD}|{_FIELD}{_GET}"), Meaning(Role.GET_ELEMENT, "member")),
    (re.compile(f"{_SET}{_FIELD}|{_FIELD}{_SET}"), Meaning(Role.SET_ELEMENT, "member")),
    (re.compile(r"(?:enter|exit|leave|begin|end|open|close|push|pop)scope|(?:begin|start)prog"), Meaning(Role.MARKER)),
    (re.compile(r"(?:param|arg)decl|decl(?:are)?param"), Meaning(Role.FORMAL)),
    (
        re.compile(r"(?:call|push|pass|send|set|val|value|actual)(?:para|param|parameter|arg|argument)"),
        Meaning(Role.PARAM),
    ),
    (re.compile(r"(?:print|write)(?:line|newline|text|num|number|lit|literal|msg|s)|putln"), Meaning(Role.PRINT)),
)


@lru_cache(4096)
def meaning(word: str) -> Meaning:
    if len(word) > 40:
        return UNKNOWN
    found = _as_one_word(_PUNCTUATION.sub("", word.lower()))
    if found is UNKNOWN and re.fullmatch(r"[^\W\d_]{2}[\w. ]*", word):
        # `RETURN_VAL` and `CallFunction`. The first word stays, or `var_a` would be an operation.
        first, *others = map(in_english, re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", _unaccented(word)) or [word])
        telling = [first, *(part for part in others if part not in _FILLERS)]
        for joined in (in_english(re.sub("[_ ]", "", word)), "".join([first, *others]), "".join(telling)):
            found = _as_one_word(joined) if found is UNKNOWN else found
        found = UNKNOWN if found.detail in ("/", "%") and not {"f", "d", "float"}.isdisjoint(others) else found
    return found


def in_english(word: str) -> str:
    return _ENGLISH.get(word := _unaccented(word).lower(), word)


def _unaccented(word: str) -> str:
    return word if word.isascii() else re.sub("[\u0300-\u0327]", "", unicodedata.normalize("NFD", word))


def _as_one_word(word: str) -> Meaning:
    if word in _BY_WORD:
        return _BY_WORD[word]
    if _OPENS.fullmatch(word) or _CLOSES.fullmatch(word):
        return Meaning(Role.FUNCTION if _OPENS.fullmatch(word) else Role.END)
    if jump := _JUMP.fullmatch(word):
        if jump[3] in _CONDITIONS:
            return Meaning(Role.BRANCH, _CONDITIONS[jump[3]])
        if not jump[3] and (jump[1] or jump[2]):
            return Meaning(Role.BRANCH, "true")
    if (comparison := _COMPARISON.fullmatch(word)) and comparison[1] in _RELATION_OF:
        return Meaning(Role.BINARY, _RELATION_OF[comparison[1]])
    return next((each for pattern, each in _BY_PATTERN if pattern.fullmatch(word)), None) or _without_type_mark(word)


def _without_type_mark(word: str) -> Meaning:
    for pattern in _MARKED:
        stem = match[1] if (match := pattern.fullmatch(word)) else ""
        found = _BY_WORD.get(stem, UNKNOWN)
        mark = word.replace(stem, "", 1)
        by_accident = stem.isalpha() and len(stem) < 3 and len(mark) < 2 and word not in ("ori", "ior")  # fin, for
        by_accident &= not (stem in _RELATION_OF and mark in "ifc")
        by_accident |= stem == "in"  # instr
        by_accident |= not stem.isalpha() and mark.isdecimal()  # -5
        # Our `/` would truncate.
        divides_floats = found.detail in ("/", "%") and mark in ("f", "r", ".", "float", "real")
        by_accident |= mark.isdecimal() and found.role not in (Role.COPY, Role.BINARY)  # var4
        if found.role in _MARKABLE and not by_accident and not divides_floats:
            return found
    return UNKNOWN


def is_type(word: str) -> bool:
    return word.lower().rstrip("*[]:") in TYPES


def is_word(name: str) -> bool:
    """Whether a variable of this name could be taken for something else."""
    return meaning(name) is not UNKNOWN or name.lower() in BLANKS


def nearest_operator(word: str) -> str | None:
    """The operator whose word is most like this one."""
    known = nearest(word.lower(), [each for each, sense in _BY_WORD.items() if sense.role is Role.BINARY], 0.5)
    return known and _BY_WORD[known].detail
