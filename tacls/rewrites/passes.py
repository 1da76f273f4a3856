"""The passes by name, and the order in which the default pipeline tries their rewrites."""

from typing import NamedTuple

from tacls.rewrites.affine_branches import AffineBranch
from tacls.rewrites.branches import ConstantBranch
from tacls.rewrites.coalesce import Coalesce
from tacls.rewrites.copy_propagation import PropagateCopy
from tacls.rewrites.cse import CommonSubexpression
from tacls.rewrites.dead_stores import DeadStore
from tacls.rewrites.fold import Fold
from tacls.rewrites.gvn import SameValue
from tacls.rewrites.hoist import Hoist
from tacls.rewrites.induction_variables import ReplaceTest
from tacls.rewrites.licm import LoopInvariant
from tacls.rewrites.merge_blocks import CopyTail, MergeBlocks
from tacls.rewrites.needless import NeedlessStatement, UnusedLabel
from tacls.rewrites.opportunity import Opportunity
from tacls.rewrites.pre import PartialRedundancy
from tacls.rewrites.rotate_loops import RotateLoop
from tacls.rewrites.simplify import NegatedTest, Simplify
from tacls.rewrites.sink import Sink
from tacls.rewrites.split_nodes import SplitNodes
from tacls.rewrites.strength_reduction import ReduceStrength
from tacls.rewrites.threading import InvertBranch, ThreadJump
from tacls.rewrites.unreachable import Unreachable
from tacls.support.errors import TaclsError
from tacls.support.words import unknown

Stage = list[type[Opportunity]]


class Pass(NamedTuple):
    summary: str
    kinds: Stage
    default: bool = True


_CLEAN_UP: Stage = [ThreadJump, NeedlessStatement, UnusedLabel, InvertBranch, MergeBlocks]

PASSES = {
    "fold": Pass("Fold and propagate constants, and decide constant branches", [ConstantBranch, Fold]),
    "simplify": Pass("Apply algebraic identities", [Simplify, NegatedTest, AffineBranch]),
    "copy-prop": Pass("Read the source of a copy instead of its target", [PropagateCopy]),
    "coalesce": Pass("Give both sides of a copy one name", [Coalesce]),
    "cse": Pass("Reuse expressions that are available", [CommonSubexpression]),
    "gvn": Pass("Reuse values that are equal by value number, loads included", [SameValue]),
    "dce": Pass("Remove dead stores and unreachable code", [Unreachable, DeadStore]),
    "clean-cfg": Pass("Remove unreachable code, thread jumps and merge blocks", [Unreachable, *_CLEAN_UP]),
    "rotate-loops": Pass("Move a loop's test to its bottom", [RotateLoop]),
    "licm": Pass("Move invariant computations out of loops", [LoopInvariant]),
    "pre": Pass("Remove partial redundancies by lazy code motion", [PartialRedundancy]),
    "hoist": Pass("Compute very busy expressions before the branch", [Hoist]),
    "sink": Pass("Move an assignment into the only arm that needs it", [Sink]),
    "strength-reduce": Pass("Replace multiplications in loops with additions", [ReduceStrength]),
    "eliminate-ivs": Pass("Test a derived induction variable, and drop the basic one", [ReplaceTest]),
    "split-nodes": Pass("Make an irreducible graph reducible by copying blocks", [SplitNodes], default=False),
}
EVERY_KIND: Stage = list(dict.fromkeys([*(kind for each in PASSES.values() for kind in each.kinds), CopyTail]))

# A stage runs when those before it have nothing left to do: cheap and enabling rewrites come first.
PIPELINE: list[Stage] = [
    [Unreachable, ConstantBranch, DeadStore, Coalesce, Fold, Simplify, PropagateCopy, *_CLEAN_UP],
    [SameValue, CommonSubexpression, NegatedTest, RotateLoop],
    [LoopInvariant],
    [PartialRedundancy, Hoist],
    [ReplaceTest, ReduceStrength, AffineBranch],
    [Sink, CopyTail],
]


def kinds_of(names: list[str]) -> Stage:
    for name in names:
        if name not in PASSES:
            raise TaclsError(unknown("pass", name, PASSES))
    return [kind for name in names for kind in PASSES[name].kinds]
