"""LLVM's words, by the kind of token that the grammar calls them."""

from tacls.read.parsing.grammar import END, Grammar


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


ON_INTEGERS = _words("add sub mul sdiv udiv srem urem shl lshr ashr and or xor")
ON_FLOATS = _words("fadd fsub fmul fdiv frem")
FLOAT_BITS = {"half": 16, "bfloat": 16, "float": 32, "double": 64, "x86_fp80": 80, "fp128": 128, "ppc_fp128": 128}
INTEGER_RELATIONS = _words("eq ne slt sle sgt sge ult ule ugt uge")
FLOAT_RELATIONS = _words("oeq one olt ole ogt oge ord ueq une ult ule ugt uge uno true false")
_CASTS = _words("trunc zext sext fptrunc fpext fptoui fptosi uitofp sitofp")
_CASTS += _words("ptrtoint ptrtoaddr inttoptr bitcast addrspacecast")
_COMPUTING = _words("select extractvalue insertvalue extractelement insertelement shufflevector")
# tacls reads only the names in these. Each may have any effect on memory.
OTHERS_WITH_RESULT = _words("atomicrmw cmpxchg va_arg landingpad catchpad cleanuppad catchswitch")
_OTHERS_THAT_END = _words("unreachable resume indirectbr callbr catchswitch catchret cleanupret")
_OTHERS = (*OTHERS_WITH_RESULT, *_OTHERS_THAT_END, "fence")

TERMINATORS = frozenset({"ret", "br", "switch", "invoke", *_OTHERS_THAT_END})
_THE_REST = _words("fneg freeze icmp fcmp alloca load store getelementptr phi call")
OPCODES = TERMINATORS.union(ON_INTEGERS, ON_FLOATS, _CASTS, _COMPUTING, _OTHERS, _THE_REST)
_OFTEN_TYPED = _words("""define declare global constant type label to align nsw nuw inbounds null undef zeroinitializer
void ptr i1 i8 i16 i32 i64 float double""")
KEYWORDS = sorted(OPCODES.union(INTEGER_RELATIONS, FLOAT_RELATIONS, _OFTEN_TYPED))
# Attached to an instruction, these never change its result. Any other may, as `!range` does by making it poison.
HARMLESS_METADATA = frozenset(
    _words("""!dbg !DIAssignID !tbaa !tbaa.struct !alias.scope !noalias !noundef !llvm.access.group !prof !unpredictable
    !nontemporal !annotation !nosanitize""")
)

_WORDS = {
    "BINARY": ON_INTEGERS + ON_FLOATS,
    "UNARY": ["fneg", "freeze"],
    "COMPARE": ["icmp", "fcmp"],
    "CAST": _CASTS,
    "COMPUTE": _COMPUTING,
    "OTHER": _OTHERS,
    "TAIL": ["tail", "musttail", "notail"],
    "CONSTANT": ["blockaddress", "splat", "ptrauth"],
    "MARKED": ["dso_local_equivalent", "no_cfi"],
    "LITERAL": ["true", "false", "null", "none", "undef", "poison", "zeroinitializer"],
    "PRIMITIVE": [*FLOAT_BITS, "void", "token", "x86_mmx", "x86_amx"],
    "VARIABLE": ["global", "constant"],
    "ALIAS": ["alias", "ifunc"],
    "SETTING": ["source_filename", "attributes", "module", "deplibs", "uselistorder", "uselistorder_bb"],
}


class _LlvmGrammar(Grammar):
    word_kinds = {word: kind for kind, words in _WORDS.items() for word in words}  # noqa: RUF012
    positions = (
        ({"BINARY", "store"}, "an instruction"),
        ({"LOCAL", "INTEGER", "LITERAL", "BYTES", "asm"}, "a value"),
        ({"VARIABLE"}, "global or constant"),
        ({"PRIMITIVE", "label"}, "label, or a type"),
        ({"PRIMITIVE"}, "a type"),
        ({"label"}, "label"),
        ({"BODY"}, "'{'"),
        ({"GLOBAL"}, "a name such as @main"),
        ({END}, "the end of the statement"),
        ({",", ")"}, "',' or ')'"),
        ({"LOCAL"}, "a name such as %x"),
        ({"to"}, "to"),
        ({"="}, "'='"),
        ({"INTEGER"}, "a number"),
    )


GRAMMAR = _LlvmGrammar("llvm")
