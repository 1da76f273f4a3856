"""Makes one jump of all the arrows that leave a block, and of the test or `goto` that its code may end with."""

from tacls.read.drawn.code import IF_TRUE
from tacls.read.drawn.contents import Code
from tacls.read.drawn.figure import EXIT, Edge, Figure, Piece, outcome_of
from tacls.read.drawn.layout import OUTSIDE, Layout
from tacls.represent.ir.expressions import is_comparison
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind


def add_written_jumps(figure: Figure, code: dict[str, list[Code]]) -> dict[str, str]:
    """A `goto` that names a block, or its first statement, is an arrow too. Gives the key for each such name."""
    firsts = {own[0].statement.label.strip("()"): key for key, own in code.items() if own and own[0].statement.label}
    keys = firsts | {block.name.text: key for key, block in figure.blocks.items()}
    for key, own in list(code.items()):
        for (text, _), instrs in own:
            jump = instrs[-1]
            for target, where in zip(jump.targets, jump.target_ranges, strict=True) if jump.kind in JUMPS else ():
                if target and where and (target in keys or target.lower() == EXIT):
                    if target not in keys:
                        keys[target], code[target] = target, []
                    figure.block(Piece(keys[target], text.line, where[0]))
                    figure.edges.append(Edge(key, keys[target]))
    return keys


def closing_jump(figure: Figure, layout: Layout, keys: dict[str, str], key: str, closing: Code | None) -> Instr:
    name, arrows = layout.names[key], layout.arrows[key]
    targets = tuple(dict.fromkeys(target for target, _ in arrows))
    instr, text = (closing.instrs[-1], closing.statement.code) if closing else (Instr(Kind.NOP), Piece(""))
    if instr.kind in EXITS and set(targets) <= {OUTSIDE}:
        return instr
    lost = [target for target in instr.targets if target and target != IF_TRUE and target not in keys]
    if lost and len(targets) < len(instr.targets):  # or else the arrows say where it goes
        figure.error(text, f"There is no block {lost[0]} to jump to", "undefined-label")
    elif instr.kind is Kind.BRANCH and len(targets) < 2:
        figure.remark(text, f"{name} ends with a test, but has {'only one' if targets else 'no'} arrow")
    elif instr.kind in EXITS or (instr.kind is Kind.GOTO and len(targets) > 1):
        figure.remark(text, f"An arrow leads from {name} to another place than this does. tacls keeps the arrow")
        figure.leaves_out(f"the code of {name} and its arrows disagree")
    written = [layout.names[keys[target]] if target and target in keys else None for target in instr.targets]
    kind = Kind.CHOOSE if len(targets) > 1 or instr.args else Kind.GOTO
    if instr.kind is Kind.BRANCH and len(targets) == 2 and (ways := _true_and_false(instr, written, arrows)):
        kind, targets = Kind.BRANCH, ways
    elif instr.kind is Kind.BRANCH:
        figure.leaves_out(f"nothing shows which arrow from {name} is taken when its test is true")
        # A test is not among the expressions that the tables list.
        instr = instr.changed(places=tuple(each for each in instr.places if not is_comparison(each[0])))
    elif kind is Kind.CHOOSE:
        figure.leaves_out(f"nothing shows which arrow from {name} is taken")
    elif not targets:
        kind = Kind.RETURN
    targets = targets or (() if kind is Kind.RETURN else (OUTSIDE,))
    return instr.changed(kind=kind, targets=targets, target_ranges=(None,) * len(targets))


def _true_and_false(branch: Instr, written: list[str | None], arrows: list[tuple[str, str]]) -> tuple[str, ...] | None:
    """The two targets in the order of a branch. None if nothing shows that order, or if the labels disagree."""
    targets = tuple(dict.fromkeys(target for target, _ in arrows))
    said = [(target, at == 0) for at, target in enumerate(written) if target]
    if not said:
        is_negated = branch.targets[1] == IF_TRUE  # TAC reads `if !c` as a branch on c that goes the other way round
        outcomes = ((target, outcome_of(label)) for target, label in arrows)
        said = [(target, outcome != is_negated) for target, outcome in outcomes if outcome is not None]
    orders = {targets if (target == targets[0]) == outcome else targets[::-1] for target, outcome in said}
    return orders.pop() if len(orders) == 1 else None
