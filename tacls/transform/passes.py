"""The passes by name, and the order in which the default pipeline tries their rewrites."""

from typing import NamedTuple

from tacls.support.errors import TaclsError
from tacls.support.words import unknown
from tacls.transform.rewrites.affine_branch_folding import AffineBranch
from tacls.transform.rewrites.algebraic_simplification import Simplify
from tacls.transform.rewrites.assignment_postponing import Postpone
from tacls.transform.rewrites.block_merging import MergeBlocks
from tacls.transform.rewrites.block_reordering import ComputeInPlace
from tacls.transform.rewrites.branch_folding import ConstantBranch
from tacls.transform.rewrites.branch_inversion import InvertBranch
from tacls.transform.rewrites.cancellation import Cancel
from tacls.transform.rewrites.code_hoisting import Hoist
from tacls.transform.rewrites.code_sinking import Sink
from tacls.transform.rewrites.common_pair_extraction import ExtractPair
from tacls.transform.rewrites.common_subexpression_elimination import CommonSubexpression
from tacls.transform.rewrites.constant_folding import Fold
from tacls.transform.rewrites.copy_coalescing import Coalesce
from tacls.transform.rewrites.copy_propagation import PropagateCopy
from tacls.transform.rewrites.dead_memory_store_elimination import DeadMemoryStore
from tacls.transform.rewrites.dead_store_elimination import DeadStore
from tacls.transform.rewrites.distribution import Distribute
from tacls.transform.rewrites.factoring import Factor
from tacls.transform.rewrites.induction_variable_elimination import ReplaceTest
from tacls.transform.rewrites.induction_variable_replacement import ReplaceVariable
from tacls.transform.rewrites.inlining import Inline
from tacls.transform.rewrites.invariant_call_motion import InvariantCall
from tacls.transform.rewrites.jump_threading import ThreadJump
from tacls.transform.rewrites.loop_invariant_code_motion import LoopInvariant
from tacls.transform.rewrites.loop_rotation import RotateLoop
from tacls.transform.rewrites.loop_unrolling import Unroll
from tacls.transform.rewrites.negated_test_elimination import NegatedTest
from tacls.transform.rewrites.node_splitting import SplitNodes
from tacls.transform.rewrites.partial_redundancy_elimination import PartialRedundancy
from tacls.transform.rewrites.range_branch_folding import RangeBranch
from tacls.transform.rewrites.range_unreachable_code_elimination import RangeUnreachable
from tacls.transform.rewrites.reassociation import Reassociate
from tacls.transform.rewrites.redundant_value_elimination import SameValue
from tacls.transform.rewrites.repeated_call_elimination import RepeatedCall
from tacls.transform.rewrites.ssa_destruction import LeaveSsa
from tacls.transform.rewrites.store_forwarding import ForwardStore
from tacls.transform.rewrites.strength_reduction import ReduceStrength
from tacls.transform.rewrites.tail_call_elimination import TailCall
from tacls.transform.rewrites.tail_duplication import CopyTail
from tacls.transform.rewrites.unreachable_code_elimination import Unreachable
from tacls.transform.rewrites.unused_call_elimination import UnusedCall
from tacls.transform.rewrites.unused_label_elimination import UnusedLabel
from tacls.transform.rewrites.useless_jump_elimination import UselessJump
from tacls.transform.shared.opportunity import Opportunity

Stage = list[type[Opportunity]]


class Pass(NamedTuple):
    summary: str
    kinds: Stage
    default: bool = True


_CLEAN_UP: Stage = [ThreadJump, UselessJump, UnusedLabel, InvertBranch, MergeBlocks]

PASSES = {
    "fold": Pass("Fold and propagate constants, and decide constant branches", [ConstantBranch, Fold, RangeBranch]),
    "simplify": Pass("Apply algebraic identities", [Simplify, NegatedTest, AffineBranch]),
    "cancel": Pass("Drop the terms of an integer expression that undo each other", [Cancel]),
    "reassociate": Pass("Regroup integer expressions to take fewer operations", [Cancel, Reassociate, ExtractPair]),
    "factor": Pass("Take the common factor out of a sum of integer products", [Factor]),
    "distribute": Pass("Multiply out a bracket where like terms can then be collected", [Distribute]),
    "copy-prop": Pass("Read the source of a copy instead of its target", [PropagateCopy]),
    "coalesce": Pass("Give both sides of a copy one name", [Coalesce]),
    "reorder": Pass("Reorder a block so that it needs fewer copies", [ComputeInPlace, Postpone]),
    "cse": Pass("Reuse expressions that are available", [CommonSubexpression]),
    "gvn": Pass("Reuse values that are equal by value number, loads included", [SameValue]),
    "dce": Pass("Remove dead stores and unreachable code", [Unreachable, DeadStore]),
    "clean-cfg": Pass(
        "Remove unreachable code, thread jumps and merge blocks", [Unreachable, *_CLEAN_UP, RangeUnreachable]
    ),
    "rotate-loops": Pass("Move a loop's test to its bottom", [RotateLoop]),
    "licm": Pass("Move invariant computations out of loops", [LoopInvariant]),
    "pure-calls": Pass("Reuse, move and remove calls of pure functions", [UnusedCall, RepeatedCall, InvariantCall]),
    "pre": Pass("Remove partial redundancies by lazy code motion", [PartialRedundancy]),
    "hoist": Pass("Compute very busy expressions before the branch", [Hoist]),
    "sink": Pass("Move an assignment into the only arm that needs it", [Sink]),
    "strength-reduce": Pass("Replace multiplications in loops with additions", [ReduceStrength]),
    "eliminate-ivs": Pass("Test a derived induction variable, and drop the basic one", [ReplaceTest, ReplaceVariable]),
    "forward-stores": Pass("Read a stored value from its variable instead of loading it", [ForwardStore]),
    "dead-memory-stores": Pass("Remove stores to memory that no load can see", [DeadMemoryStore]),
    "inline": Pass("Put a copy of a function's body in the place of a call", [Inline]),
    "tail-calls": Pass("Turn a function that ends by calling itself into a loop", [TailCall]),
    "unroll": Pass("Write the body of a loop several times, and drop tests", [Unroll]),
    "out-of-ssa": Pass("Replace φ-functions with copies", [LeaveSsa]),
    "split-nodes": Pass("Make an irreducible graph reducible by copying blocks", [SplitNodes], default=False),
}
EVERY_KIND: Stage = list(dict.fromkeys([*(kind for each in PASSES.values() for kind in each.kinds), CopyTail]))
# The pass that an explanation names for each rewrite. If several have it, that is usually the first.
PASS_OF = {kind: name for name, each in reversed(PASSES.items()) for kind in each.kinds}
PASS_OF |= {Unreachable: "clean-cfg", CopyTail: "clean-cfg"}

# A stage runs when those before it have nothing left to do: cheap and enabling rewrites come first.
PIPELINE: list[Stage] = [
    [Unreachable, ConstantBranch, UnusedCall, DeadStore, Coalesce, Fold, Simplify, PropagateCopy, *_CLEAN_UP],
    [LeaveSsa, TailCall],
    [ComputeInPlace, Postpone, SameValue, CommonSubexpression, RepeatedCall, NegatedTest, RotateLoop],
    [ForwardStore, DeadMemoryStore],
    [LoopInvariant, InvariantCall],
    [PartialRedundancy, Hoist],
    [ReplaceTest, ReduceStrength, AffineBranch, RangeBranch],
    [Sink, CopyTail],
    [Cancel, Reassociate, ExtractPair, Factor, Distribute],
]
# Inlining and unrolling take turns with these stages, which show how long the copied code really is.
# The later ones are costly, and wait until the copying is done.
EARLY_STAGES = PIPELINE[:5]


def kinds_of(names: list[str]) -> Stage:
    for name in names:
        if name not in PASSES:
            raise TaclsError(unknown("pass", name, PASSES))
    return [kind for name in names for kind in PASSES[name].kinds]
