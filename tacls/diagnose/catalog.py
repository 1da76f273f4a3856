"""The rules by code."""

from tacls.diagnose.rule import Rule
from tacls.diagnose.rules.code_after_terminator import CodeAfterTerminator
from tacls.diagnose.rules.constant_condition import ConstantCondition
from tacls.diagnose.rules.constant_expression import ConstantExpression
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.diagnose.rules.division_by_zero import DivisionByZero
from tacls.diagnose.rules.duplicate_label import DuplicateLabel
from tacls.diagnose.rules.duplicate_value import DuplicateValue
from tacls.diagnose.rules.ignored_directive import IgnoredDirective
from tacls.diagnose.rules.index_out_of_bounds import IndexOutOfBounds
from tacls.diagnose.rules.irreducible_loop import IrreducibleLoop
from tacls.diagnose.rules.jump_to_entry import JumpToEntry
from tacls.diagnose.rules.limit_reached import LimitReached
from tacls.diagnose.rules.long_expression import LongExpression
from tacls.diagnose.rules.loop_invariant import LoopInvariantRule
from tacls.diagnose.rules.mismatched_call import MismatchedCall
from tacls.diagnose.rules.misnumbered_value import MisnumberedValue
from tacls.diagnose.rules.missing_terminator import MissingTerminator
from tacls.diagnose.rules.numbering_gap import NumberingGap
from tacls.diagnose.rules.opaque_statement import OpaqueStatement
from tacls.diagnose.rules.other_language import OtherLanguageRule
from tacls.diagnose.rules.partial_redundancy import PartialRedundancyRule
from tacls.diagnose.rules.phi_mismatch import PhiMismatch
from tacls.diagnose.rules.possibly_uninitialized import PossiblyUninitialized
from tacls.diagnose.rules.propagatable_copy import PropagatableCopy
from tacls.diagnose.rules.redundant_expression import RedundantExpression
from tacls.diagnose.rules.skipped_text import SkippedText
from tacls.diagnose.rules.strength_reduction import StrengthReductionRule
from tacls.diagnose.rules.syntax_error import SyntaxProblem
from tacls.diagnose.rules.type_error import TypeProblem
from tacls.diagnose.rules.undefined_label import UndefinedLabel
from tacls.diagnose.rules.undefined_value import UndefinedValue
from tacls.diagnose.rules.undominated_use import UndominatedUse
from tacls.diagnose.rules.uninitialized_use import UninitializedUse
from tacls.diagnose.rules.unreachable_code import UnreachableCode
from tacls.diagnose.rules.unsure_reading import UnsureReading
from tacls.diagnose.rules.unused_label import UnusedLabelRule
from tacls.diagnose.rules.wrong_answer import WrongAnswer
from tacls.support.errors import TaclsError
from tacls.support.words import unknown

# The front ends find these and the notices, so their rules only name and document them.
ERRORS: list[type[Rule]] = [SyntaxProblem, OtherLanguageRule, UndefinedLabel, DuplicateLabel, TypeProblem]
OF_LLVM: list[type[Rule]] = [
    UndefinedValue,
    DuplicateValue,
    MisnumberedValue,
    NumberingGap,
    UndominatedUse,
    PhiMismatch,
    MissingTerminator,
    CodeAfterTerminator,
    JumpToEntry,
    MismatchedCall,
]
# These need only the cheapest analyses, so an editor gets them first.
WARNINGS: list[type[Rule]] = [
    UninitializedUse,
    PossiblyUninitialized,
    DeadStoreRule,
    UnreachableCode,
    DivisionByZero,
    IndexOutOfBounds,
]
ADVICE: list[type[Rule]] = [
    RedundantExpression,
    ConstantExpression,
    ConstantCondition,
    PartialRedundancyRule,
    LoopInvariantRule,
    StrengthReductionRule,
    PropagatableCopy,
    IrreducibleLoop,
    UnusedLabelRule,
]
NOTICES: list[type[Rule]] = [
    LongExpression,
    OpaqueStatement,
    SkippedText,
    UnsureReading,
    IgnoredDirective,
    LimitReached,
]
# `tacls.grade` finds these.
ANSWERS: list[type[Rule]] = [WrongAnswer]
RULES = {rule.code: rule for rule in ERRORS + OF_LLVM + WARNINGS + ANSWERS + ADVICE + NOTICES}


def rule_named(code: str) -> type[Rule]:
    if code not in RULES:
        raise TaclsError(unknown("rule", code, RULES))
    return RULES[code]
