"""The rules by code."""

from tacls.diagnose.rule import Rule
from tacls.diagnose.rules import constant, errors, hints, uninitialized
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.diagnose.rules.division_by_zero import DivisionByZero
from tacls.diagnose.rules.redundant_expression import RedundantExpression
from tacls.diagnose.rules.unreachable_code import UnreachableCode
from tacls.support.errors import TaclsError
from tacls.support.words import unknown

ERRORS: list[type[Rule]] = [errors.SyntaxProblem, errors.UndefinedLabel, errors.DuplicateLabel, errors.TypeProblem]
# These need only the cheapest analyses, so an editor gets them first.
WARNINGS: list[type[Rule]] = [
    uninitialized.UninitializedUse,
    uninitialized.PossiblyUninitialized,
    DeadStoreRule,
    UnreachableCode,
    DivisionByZero,
]
ADVICE: list[type[Rule]] = [
    RedundantExpression,
    constant.ConstantExpression,
    constant.ConstantCondition,
    hints.PartialRedundancyRule,
    hints.LoopInvariantRule,
    hints.StrengthReductionRule,
    hints.PropagatableCopy,
    hints.IrreducibleLoop,
    hints.UnusedLabelRule,
]
NOTICES: list[type[Rule]] = [errors.OpaqueStatement, errors.SkippedText, errors.UnsureReading, errors.LimitReached]
RULES = {rule.code: rule for rule in ERRORS + WARNINGS + ADVICE + NOTICES}


def rule_named(code: str) -> type[Rule]:
    if code not in RULES:
        raise TaclsError(unknown("rule", code, RULES))
    return RULES[code]
