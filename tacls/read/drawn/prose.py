"""Reads what the sentences around a figure add to it. One that seems to add something else raises a doubt."""

import re

from tacls.read.drawn.arrows import ARROW, BLOCK_WORD, NAME, listed_blocks
from tacls.read.drawn.figure import Figure, Given, Piece, is_end
from tacls.read.parsing.sentences import NAMES, is_question, live_at_exit

_END = r"entry|start|initial|root|exit"
ENDS = re.compile(
    rf"(?i:\b(?P<end>{_END})(?: (?:node|block|point|vertex))?(?: is\b|\s*[:=])?)\s*{BLOCK_WORD}(?P<name>{NAME})"
    rf"|\b(?P<first>{NAME}) (?i:(?:is|as) the (?P<last>{_END}))"
)
_OTHER_END = re.compile(r"(?i)\?|(?:loop|region)(?:'s)? (?:with )?(?:entry|exit)|of (?:the|an?|this) (?:loop|region)")
_TOUCHED = re.compile(
    rf"{NAMES} (?:is|are) (?P<how>defined|assigned|used|read) (?:only )?in (?:blocks |nodes )?(?P<blocks>[^.;]+)"
)
_EDGE = re.compile(rf"\b(?P<source>{NAME})\s*(?:{ARROW.pattern})\s*(?P<target>{NAME})")
_OTHER_GRAPH = re.compile(r"(?i).{0,30}\b(?:tree|answer|solution|(?:graph|cfg) (?:2|b|ii))\W*|\(?b\)")


def read_sentence(figure: Figure, sentence: Piece) -> None:
    asks = is_question(sentence.text)
    live = live_at_exit(*sentence)
    figure.live_at_exit += live
    if not any([_read_ends(figure, sentence), not asks and _read_variables(figure, sentence), live]):
        figure.skip(sentence)
    if _OTHER_GRAPH.fullmatch(sentence.text) and len({each.line < sentence.line for each in figure.mentions}) > 1:
        figure.doubts(f"what follows line {sentence.line + 1} may be another graph")
        figure.remark(sentence, "Any arrows below are added to the graph above. Put each graph in a file of its own")
    for edge in () if asks else _EDGE.finditer(sentence.text):
        ends = edge["source"], edge["target"]
        if all(end in figure.blocks for end in ends) and not any(each[:2] == ends for each in figure.edges):
            figure.doubts(f"line {sentence.line + 1} may add an edge from {ends[0]} to {ends[1]}")
            figure.remark(sentence.group(edge), "This is no edge of the graph. To add it, give it a line of its own")


def _read_ends(figure: Figure, sentence: Piece) -> bool:
    """As in "The entry node is A". A loop has an entry too."""
    found = False
    for match in ENDS.finditer(sentence.text) if not _OTHER_END.search(sentence.text) else ():
        name = sentence.group(match, "name" if match["name"] else "first")
        if name.text in figure.blocks and not is_end(name.text) and name.text != "a":
            figure.mark_end(match["end"] or match["last"], name)
            found = True
    return found


def _read_variables(figure: Figure, sentence: Piece) -> bool:
    """As in "x is defined in B1 and B3"."""
    match = _TOUCHED.search(sentence.text)
    blocks = [each.target for each in (match and listed_blocks(sentence.group(match, "blocks"))) or () if each.target]
    is_vague = match and re.fullmatch(r"(?i)variables?|values?|it|they|that", match["names"])
    if not match or is_vague or not blocks or any(each.text not in figure.blocks for each in blocks):
        if match and any(word in figure.blocks for word in re.findall(r"\w+", match["blocks"])):
            figure.doubts(f"line {sentence.line + 1} may say where a variable is {match['how']}")
            figure.remark(sentence, "tacls does not read this. Write it in the block, as in B1: use x; def y")
        return False
    role = "def" if match["how"] in ("defined", "assigned") else "use"
    names = sentence.group(match, "names")
    variables = [names.group(word) for word in re.finditer(r"\w+", names.text) if word[0] != "and"]
    for each in blocks:
        figure.block(each).sets.append(Given(role, variables, each))
    return True
