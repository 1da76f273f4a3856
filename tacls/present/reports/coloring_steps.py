"""The steps of colouring, in words."""

from collections.abc import Iterable

from tacls.analyse.registers.coloring import Group, Step
from tacls.support.words import listed, plural


def register(color: int) -> str:
    return f"R{color}"


def node_name(group: Group) -> str:
    return "&".join(group)


def _registers(colors: Iterable[int]) -> str:
    return listed([register(color) for color in colors], 8)


def reason_for(step: Step, k: int) -> str:
    node, other, neighbours = node_name(step.names), node_name(step.others), plural(step.degree, "neighbour")
    if step.action == "simplify":
        return f"{node} has {neighbours}, fewer than {k}, so it goes on the stack"
    if step.action == "constrain":
        return f"{node} and {other} interfere, so the move between them stays"
    if step.action == "coalesce" and step.test == "Briggs":
        return f"{node} and {other} become one node, which has fewer than {k} neighbours of degree {k} or more (Briggs)"
    if step.action == "coalesce":
        test = f"each neighbour of one is also the other's, or has a degree under {k} (George)"
        return f"{node} and {other} become one node: {test}"
    if step.action == "freeze":
        return f"nothing can be simplified or coalesced, so {node}, which has {neighbours}, gives up its moves"
    if step.action == "spill":
        cheapest = f"{node} has the lowest cost for its degree, {step.cost:,} / {step.degree}"
        return (
            f"every node has at least {plural(k, 'neighbour')}. {cheapest}, so it goes on the stack and may be spilled"
        )
    if step.color is None:
        return f"the neighbours of {node} have all the registers, so it is spilled"
    taken = f"its neighbours have {_registers(step.taken)}" if step.taken else "no neighbour has a register yet"
    return f"{node} gets {register(step.color)}: {taken}"
