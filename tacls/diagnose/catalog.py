"""The rules by code."""

from types import ModuleType

from tacls.diagnose.rule import Rule
from tacls.diagnose.rules import llvm_errors, notices, reading_errors
from tacls.diagnose.rules.constant_condition import ConstantCondition
from tacls.diagnose.rules.constant_expression import ConstantExpression
from tacls.diagnose.rules.dangling_pointer import DanglingPointer
from tacls.diagnose.rules.dead_store import DeadAssignments, DeadStoreRule, DeadStoresThroughPointers
from tacls.diagnose.rules.division_by_zero import DivisionByZero
from tacls.diagnose.rules.double_free import DoubleFree
from tacls.diagnose.rules.index_out_of_bounds import IndexOutOfBounds
from tacls.diagnose.rules.irreducible_loop import IrreducibleLoop
from tacls.diagnose.rules.loop_invariant import LoopInvariantRule
from tacls.diagnose.rules.memory_leak import MemoryLeak
from tacls.diagnose.rules.null_dereference import NullDereference
from tacls.diagnose.rules.partial_redundancy import PartialRedundancyRule
from tacls.diagnose.rules.possibly_uninitialized import PossiblyUninitialized
from tacls.diagnose.rules.propagatable_copy import PropagatableCopy
from tacls.diagnose.rules.redundant_expression import RedundantExpression
from tacls.diagnose.rules.strength_reduction import StrengthReductionRule
from tacls.diagnose.rules.uninitialized_use import UninitializedUse
from tacls.diagnose.rules.unreachable_code import UnreachableCode
from tacls.diagnose.rules.unused_label import UnusedLabelRule
from tacls.diagnose.rules.use_after_free import UseAfterFree
from tacls.diagnose.rules.wrong_answer import WrongAnswer
from tacls.support.words import one_of

ABOUT_POINTERS: list[type[Rule]] = [NullDereference, UseAfterFree, DoubleFree, MemoryLeak, DanglingPointer]
WARNINGS: list[type[Rule]] = [
    UninitializedUse,
    PossiblyUninitialized,
    DeadStoreRule,
    UnreachableCode,
    DivisionByZero,
    IndexOutOfBounds,
    *ABOUT_POINTERS,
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
# These need only the cheapest analyses, so an editor gets them first. The slow ones and those about pointers follow.
QUICK = [DeadAssignments if rule is DeadStoreRule else rule for rule in WARNINGS if rule not in ABOUT_POINTERS]
SLOW: list[type[Rule]] = [DeadStoresThroughPointers, *ADVICE]


def _described_in(subject: ModuleType) -> list[type[Rule]]:
    """The rules of a file that only names and documents them, in the file's order."""
    return [each for each in vars(subject).values() if isinstance(each, type) and each.__module__ == subject.__name__]


_ALL_RULES: list[type[Rule]] = [
    *_described_in(reading_errors),
    *_described_in(llvm_errors),
    *WARNINGS,
    WrongAnswer,  # `tacls.grade` finds these
    *ADVICE,
    *_described_in(notices),
]
RULES = {rule.code: rule for rule in _ALL_RULES}


def rule_named(code: str) -> type[Rule]:
    return RULES[one_of("rule", code, RULES)]
