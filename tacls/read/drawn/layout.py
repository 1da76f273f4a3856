"""Decides which blocks a figure has, in which order, and where control enters and leaves it."""

import re

from tacls.read.drawn.figure import ENTRY, EXIT, Block, Figure, in_natural_order, shape_of
from tacls.represent.ir.program import Problem
from tacls.support.words import either, is_slip

OUTSIDE = " exit"  # a jump to a label that no block has leaves the function
_START = re.compile(r"(?i:entry|start|begin)")
_END = re.compile(r"(?i:exit|end|stop|return|halt)")
_MOST_REMARKS = 20


class Layout:
    def __init__(self, figure: Figure, jumps: list[tuple[str, str, str]]) -> None:
        """`jumps` are the arrows that the code's own `goto` statements add."""
        self.remarks: list[Problem] = []
        self.doubt = ""
        arrows = [*figure.arrows, *jumps]
        sources, targets = ({arrow[end] for arrow in arrows} for end in (0, 1))
        # One that holds code, or that control also passes through, is a block like any other.
        empty = {key: block.name.text.lower() for key, block in figure.blocks.items() if block.is_empty}
        entries = {key for key, name in empty.items() if name == ENTRY and key not in targets}
        exits = {key for key, name in empty.items() if name == EXIT and key not in sources}
        exits = {key for key in exits if figure.blocks[key].name.text == EXIT.upper()} or exits
        self.blocks = {key: block for key, block in figure.blocks.items() if key not in entries | exits}
        self.names = {key: _label_for(block) for key, block in self.blocks.items()} | dict.fromkeys(exits, OUTSIDE)
        self.arrows: dict[str, list[tuple[str, str]]] = {key: [] for key in self.blocks}  # targets, with their labels
        for source, target, label in arrows:
            if source in self.blocks:
                self.arrows[source].append((self.names[target], label))
        self._entered = {target for source, target, _ in arrows if source != target}
        self.firsts = list(dict.fromkeys(target for source, target, _ in arrows if source in entries))
        if not self.firsts and self.blocks:
            self.firsts = [self._evident_first(figure)]
        self._remark_on_strays()
        self._put_in_order()

    def _remark(self, block: Block, message: str, fixes: tuple[tuple[str, str], ...] = ()) -> None:
        if len(self.remarks) < _MOST_REMARKS:
            self.remarks.append(Problem("unsure-reading", block.name.span, message, fixes))

    def _evident_first(self, figure: Figure) -> str:
        """Three things point to it: no arrow leads there, it is written first, and its name comes first."""
        names = {key: block.name.text for key, block in self.blocks.items()}
        unentered = [key for key in names if key not in self._entered]
        if called_so := [key for key, name in names.items() if _START.fullmatch(name)]:
            return called_so[0]
        headed = [key for key, block in self.blocks.items() if block.has_heading]
        mentioned = next(each.text for each in figure.mentions if each.text in names)
        first = mentioned if mentioned in unentered or not headed else headed[0]
        is_least = first == min(names, key=lambda key: in_natural_order(names[key]))
        if unentered == [first] or (is_least and (first in unentered or not unentered)):
            return first
        if len(unentered) == 1 and not is_least:
            return unentered[0]
        least = min(unentered or names, key=lambda key: in_natural_order(names[key]))
        is_numbered = names[least][-1].isdecimal()
        chosen = (
            first
            if (is_least and is_numbered)
            else least
            if is_numbered or first not in (unentered or names)
            else first
        )
        rivals = [names[key] for key in dict.fromkeys([chosen, first, least, *unentered])][:4]
        self.doubt = f"nothing shows whether the graph starts at {either(rivals)}"
        advice = f"tacls takes it to start at {names[chosen]}. To choose, add an arrow from ENTRY"
        self._remark(self.blocks[chosen], f"{self.doubt[0].upper()}{self.doubt[1:]}. {advice}")
        return chosen

    def _remark_on_strays(self) -> None:
        """A slip in a name makes a new block, and may cut off the one that was meant."""
        filled = [block for block in self.blocks.values() if not block.is_empty]
        spelled = {block.name.text.lower(): block for block in reversed([*filled, *self.blocks.values()])}
        cut_off = [block for key, block in self.blocks.items() if key not in self._entered and key not in self.firsts]
        for block in self.blocks.values():
            name = block.name.text
            is_bare = block.is_empty and not block.has_heading and not (_START.fullmatch(name) or _END.fullmatch(name))
            if is_bare and (twin := spelled[name.lower()]) is not block:
                self.doubt = self.doubt or f"{name} may be a slip for {twin.name.text}"
                fix = (f"Change to {twin.name.text}", twin.name.text)
                self._remark(
                    block, f"{name} and {twin.name.text} are taken to be two blocks. Did you mean one?", (fix,)
                )
            elif is_bare and 2 * len(filled) >= len(self.blocks) and len(self.remarks) < _MOST_REMARKS:
                guess = next(
                    (each.name.text for each in cut_off if is_slip(name, each.name.text) and each is not block), ""
                )
                message = f"Only arrows name {name}, so it is taken to be an empty block"
                fixes = ((f"Change to {guess}", guess),) if guess else ()
                self._remark(block, message + f". Did you mean {guess}?" * bool(guess), fixes)
                self.doubt = self.doubt or (guess and f"{name} may be a slip for {guess}")
        for block in cut_off if not self.doubt else ():
            self._remark(block, f"No arrow leads to {block.name.text}, so it is unreachable")

    def _put_in_order(self) -> None:
        """That of the headings. Where some are missing, a series of names is sorted."""
        keys = list(self.blocks)
        names = [block.name.text for block in self.blocks.values()]
        if not all(block.has_heading for block in self.blocks.values()):
            series = [name for name in names if not (_START.fullmatch(name) or _END.fullmatch(name))]
            if len(set(map(shape_of, series))) == 1:
                keys.sort(key=lambda key: in_natural_order(self.blocks[key].name.text))
            keys.sort(key=lambda key: bool(_END.fullmatch(self.blocks[key].name.text)))
        keys.sort(key=lambda key: key not in self.firsts[:1])
        self.blocks = {key: self.blocks[key] for key in keys}


def _label_for(block: Block) -> str:
    """Tables keep ENTRY and EXIT for the two nodes that hold no code."""
    name = block.name.text
    return name.capitalize() if name in (ENTRY.upper(), EXIT.upper()) else name
