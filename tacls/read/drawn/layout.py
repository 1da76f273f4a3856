"""Decides which blocks a figure has, in which order, and where control enters and leaves it."""

import re

from tacls.read.drawn.figure import ENTRY, EXIT, Block, Figure, in_natural_order, shape_of
from tacls.support.words import either, is_slip

OUTSIDE = " exit"  # a jump to a label that no block has leaves the function
_START = re.compile(r"(?i:entry|start|begin)")
_END = re.compile(r"(?i:exit|end|stop|return|halt)")
_MOST_TRIED = 20


def is_start_or_end(name: str) -> bool:
    return bool(_START.fullmatch(name) or _END.fullmatch(name))


class Layout:
    def __init__(self, figure: Figure) -> None:
        self._figure, arrows = figure, figure.edges
        sources, targets = ({arrow[end] for arrow in arrows} for end in (0, 1))
        # One that holds code, or that control also passes through, is a block like any other.
        empty = {key: block.name.text.lower() for key, block in figure.blocks.items() if block.is_empty}
        entries = {key for key, name in empty.items() if name == ENTRY and key not in targets}
        exits = {key for key, name in empty.items() if name == EXIT and key not in sources}
        if figure.is_printed:  # a block of its own may be called `exit`
            exits = {key for key in exits if figure.blocks[key].name.text == EXIT.upper()}
        self.blocks = {key: block for key, block in figure.blocks.items() if key not in entries | exits}
        self.names = {key: _label_for(block) for key, block in self.blocks.items()} | dict.fromkeys(exits, OUTSIDE)
        self.arrows: dict[str, list[tuple[str, str]]] = {key: [] for key in self.blocks}  # targets, with their labels
        for source, target, label in arrows:
            if source in self.blocks:
                self.arrows[source].append((self.names[target], label.text))
        self._entered = {target for source, target, _ in arrows if source != target}
        self.firsts = list(dict.fromkeys(target for source, target, _ in arrows if source in entries))
        self.firsts.sort(key=lambda key: key in exits)
        if self.blocks and exits.issuperset(self.firsts):
            self.firsts.insert(0, self._evident_first())
        if all(own and OUTSIDE not in dict(own) for own in self.arrows.values()):
            figure.leaves_out("no arrow leads to the exit")
        self._remark_on_strays()
        self._put_in_order()

    def _evident_first(self) -> str:
        """Three things point to it: no arrow leads there, it is written first, and its name comes first."""
        names = {key: block.name.text for key, block in self.blocks.items()}
        unentered = [key for key in names if key not in self._entered]
        if called_so := [key for key, name in names.items() if _START.fullmatch(name)]:
            return called_so[0]
        headed = [key for key, block in self.blocks.items() if block.has_heading]
        mentioned = next((each.text for each in self._figure.mentions if each.text in names), next(iter(names)))
        first = mentioned if mentioned in unentered or not headed else headed[0]
        is_least = first == min(names, key=lambda key: in_natural_order(names[key]))
        if all(name.isalpha() and name[1:] for name in names.values()):  # words have no order
            is_least = not unentered
        if unentered == [first] or (is_least and (first in unentered or not unentered)):
            return first
        if len(unentered) == 1 and not is_least:
            return unentered[0]
        least = min(unentered or names, key=lambda key: in_natural_order(names[key]))
        if names[least][-1].isdecimal():  # numbers say more than letters do
            chosen = first if is_least else least
        else:
            chosen = first if first in (unentered or names) else least
        rivals = either([names[key] for key in dict.fromkeys([chosen, first, least, *unentered])][:4])
        self._figure.doubts(f"nothing shows whether the graph starts at {rivals}")
        advice = f"tacls takes it to start at {names[chosen]}. To choose, add an arrow from ENTRY"
        self._figure.remark(self.blocks[chosen].name, f"The graph may start at {rivals}. {advice}")
        return chosen

    def _remark_on_strays(self) -> None:
        """A slip in a name makes a new block, and may cut off the one that was meant."""
        figure, blocks = self._figure, self.blocks
        filled = [block.name for block in blocks.values() if not block.is_empty]
        spelled = {name.text.lower(): name.text for name in reversed([*filled, *(at.name for at in blocks.values())])}
        cut_off = [block.name for key, block in blocks.items() if key not in self._entered and key not in self.firsts]
        for name in (block.name for block in blocks.values() if block.is_empty and not block.has_heading):
            is_odd = 2 * len(filled) >= len(blocks) and not is_start_or_end(name.text)
            slips = (each.text for each in cut_off[:_MOST_TRIED] if is_odd and is_slip(name.text, each.text))
            meant = next((each for each in (spelled[name.text.lower()], *slips) if each != name.text), "")
            if meant:
                figure.doubts(f"{name.text} may be a slip for {meant}")
                figure.remark(name, f"Only arrows name {name.text}. Did you mean {meant}?", meant)
            elif is_odd:
                figure.remark(name, f"Only arrows name {name.text}, so it is taken to be an empty block")
        for name in cut_off if not figure.doubt else ():
            figure.remark(name, f"No arrow leads to {name.text}, so it is unreachable")

    def _put_in_order(self) -> None:
        """That of the headings. Where some are missing, a series of names is sorted."""
        keys = list(self.blocks)
        names = [block.name.text for block in self.blocks.values()]
        if not all(block.has_heading for block in self.blocks.values()):
            series = [name for name in names if not is_start_or_end(name)]
            if len(set(map(shape_of, series))) == 1:
                keys.sort(key=lambda key: in_natural_order(self.blocks[key].name.text))
            keys.sort(key=lambda key: bool(_END.fullmatch(self.blocks[key].name.text)))
        keys.sort(key=lambda key: key not in self.firsts[:1])
        self.blocks = {key: self.blocks[key] for key in keys}


def _label_for(block: Block) -> str:
    """Tables keep ENTRY and EXIT for the two nodes that hold no code."""
    name = block.name.text
    return name.capitalize() if name in (ENTRY.upper(), EXIT.upper()) else name
