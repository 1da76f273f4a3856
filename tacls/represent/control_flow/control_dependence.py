"""Post-dominators, which are the dominators of the reversed graph, and control dependence.

A block depends on a branch if one way out of the branch always leads to the block, and another may avoid it.
Those branches are the block's dominance frontier in the reversed graph.
"""

from tacls.represent.control_flow.dominators import DominatorTree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import DepthFirst


def post_dominator_tree(flow: Flow) -> DominatorTree:
    """Over the blocks that can reach the exit."""
    return DominatorTree(flow.graph.predecessors, flow.graph.exit)


def tree_with_ways_out(flow: Flow) -> DominatorTree:
    """Over all blocks, as if each endless loop could be left at its last block."""
    graph, tree = flow.graph, flow.get(post_dominator_tree)
    stuck = [block for block in range(graph.count) if block not in tree.idom]
    if not stuck:
        return tree
    # In postorder, the first block that is still stuck is one that jumps back.
    order = DepthFirst([*graph.successors, [*stuck, graph.entry]], graph.count + 2).order[:0:-1]
    ways_out, can_leave = [], set(tree.idom)
    for block in order:
        if block not in can_leave:
            ways_out.append(block)
            pending = [block]
            while pending:
                if (node := pending.pop()) not in can_leave:
                    can_leave.add(node)
                    pending += graph.predecessors[node]
    return DominatorTree([*graph.predecessors[:-1], graph.predecessors[graph.exit] + ways_out], graph.exit)


def deciding_blocks(flow: Flow, block: int, tree: DominatorTree) -> list[int]:
    """The branches that a block depends on. A made-up way out of a loop is no branch."""
    return sorted(each for each in tree.frontiers[block] if len(flow.graph.successors[each]) > 1)


def tree_for(flow: Flow, block: int) -> DominatorTree:
    """The definition speaks of paths to the exit, so it needs help only where there is none."""
    tree = flow.get(post_dominator_tree)
    return tree if block in tree.idom else flow.get(tree_with_ways_out)


def depends_on(flow: Flow, block: int) -> list[int]:
    return deciding_blocks(flow, block, tree_for(flow, block))
