"""Reads a figure that is typed as headings, code, sets and arrows, with any prose around it."""

import re
from collections.abc import Sequence

from tacls.read.drawn.arrows import ARROW, BLOCK_WORD, NAME, NO_EDGE, NOTHING, listed_blocks
from tacls.read.drawn.clauses import Clause, Label, clauses_of, is_ruler, successors_listed, without_comment
from tacls.read.drawn.code import is_statement
from tacls.read.drawn.figure import (
    ENTRY,
    EXIT,
    OUTCOMES,
    Arrow,
    Edge,
    Figure,
    Given,
    Piece,
    Statement,
    is_end,
    shape_of,
)
from tacls.read.drawn.recognising import ABOUT_THE_GRAPH, BARE_PAIR
from tacls.read.drawn.sets import Columns, cells_of, columns_of, given, role_of, row_under, starts_like_a_set
from tacls.read.parsing.sentences import NAMES, is_question, is_sentence, live_at_exit
from tacls.support.cancel import interruptible
from tacls.support.words import plural

_BLOCK_NAME = re.compile(r"(?i:b|bb|blk|block)_?\d+")
_DOWN = ("v", "V", "↓", "▼")
_TITLE = re.compile(r"(?i:(?:q|question|problem|exercise|ex|figure|fig|part|task|example|name)\b|q\d|\(?[a-z]\))")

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


class TypedReader:
    def __init__(self, texts: Sequence[str]) -> None:
        self.figure = Figure()
        self._open: Piece | None = None  # the heading of the block that is being read
        self._columns: Columns | None = None  # of the table that is being read
        self._tail: Piece | None = None  # of the line above, if all of its arrows start at one block
        self._label = ""  # for the next statement
        self._after_gap = False
        self._above: Piece | None = None  # the block from which an arrow points down to the next heading
        self._across: list[Piece] = []  # the blocks of a table that has a column for each
        self._prose: list[Piece] = []
        self._results: list[tuple[Piece | None, Given]] = []  # IN and OUT sets, with their blocks
        lines = [without_comment(Piece(text, number)) for number, text in enumerate(texts)]
        lines = [line.part(0, 0) if self.figure.is_too_long(line) else line for line in lines]
        clauses = [[] if is_ruler(line) else clauses_of(line) for line in interruptible(lines)]
        self._survey([clause for each in clauses for clause in each])
        for line, own in zip(interruptible(lines), clauses, strict=True):
            if line.text in _DOWN and self._open and line.text not in self._nodes:
                self._above = self._open
            elif own:
                self._read_line(line, own)
            self._after_gap = not line.text and (self._after_gap or not texts[line.line].strip())
        for sentence in self._prose:
            _read_sentence(self.figure, sentence)
        for result in self._results:
            self._read_result(*result)

    def _survey(self, clauses: list[Clause]) -> None:
        """Finds the names of the blocks first, since the arrows that show them may come last."""
        arrows = [arrow for each in clauses for arrow in (*each.arrows, *(successors_listed(each) or ()))]
        neighbours = [at for each in clauses for at in each.sets if at.role in ("succ", "pred", "nodes")]
        self._targets = {arrow.target.text for arrow in arrows if arrow.target}
        self._nodes = self._targets | {arrow.source.text for arrow in arrows if arrow.source}
        self._nodes |= {member.text for each in neighbours for member in each.members}
        labels = [clause.labels[0] for clause in clauses if clause.labels]
        self._labels = {label.name.text for label in labels}
        # The arrows may say B1 for `Block 1`, or 1 for B1.
        headings = {label.name.text for label in labels if not label.is_number}
        numbered = (name for name in self._nodes if re.fullmatch(r"B?\d+", name))
        others = {name: name[1:] if name[0] == "B" else f"B{name}" for name in numbered}
        names_no_heading = self._nodes.isdisjoint(headings)
        self._aliases = {name: other for name, other in others.items() if other in headings and names_no_heading}
        self._nodes |= set(self._aliases.values())
        self._shapes = set(map(shape_of, self._nodes))
        self._numbers_are_blocks = not any(not each.is_number and each.name.text in self._nodes for each in labels)
        self._has_code = any("=" in clause.rest.text and not is_sentence(clause.rest.text) for clause in clauses)

    def _read_line(self, line: Piece, clauses: list[Clause]) -> None:
        if columns := columns_of(line):
            self._open, self._columns = None, columns
        elif self._columns and not clauses[0].arrows and self._read_row(line, self._columns):
            pass
        elif (pair := BARE_PAIR.fullmatch(line.text)) and not self._open:
            self._add_arrow(Arrow(line.group(pair, 1), line.group(pair, 2)))
        elif self._read_across(line):
            self._open = None
        elif self._is_prose(line, clauses):
            self._prose.append(line)
            if self._open and not self._after_gap and not line.text.endswith(":"):
                self.figure.leaves_out(f"line {line.line + 1} may describe code of {self._open.text}")
        else:
            self._columns = None
            for clause in clauses:
                self._read_clause(clause)

    def _read_row(self, line: Piece, columns: Columns) -> bool:
        """False if the table has ended."""
        name, cells = row_under(columns, line)
        listed = listed_blocks(name.part(0, len(name.text.rstrip(":"))))
        if not listed or not (key := listed[0].target):
            return False
        is_named = self._is_block(key.text) or key.text[-1].isdecimal()
        is_blank = not cells or not any(cell.text for cell in cells)
        if (is_blank and not is_named) or (is_sentence(line.text) and not cells):
            return False
        self._head(Label(key))
        if cells is None:
            advice = "Put each set in braces, and write {} for an empty one"
            self.figure.error(line, f"Expected {plural(len(columns), 'cell')} after the name of the block. {advice}")
        for (role, _), cell in zip(columns, cells or (), strict=False):
            if role == "code":
                for clause in clauses_of(cell):
                    self._read_clause(clause)
            elif not (found := given(role, cell)):
                self.figure.error(cell, "The brackets of this set do not match")
            elif role != "result" or cell.text.strip("?"):
                self._add_set(found)
        self._open = None
        return True

    def _read_across(self, line: Piece) -> bool:
        """False unless the line belongs to a table that has a column for each block, and a row for each set."""
        cells = cells_of(line, len(self._across) + 1 if self._across else None)
        names = [cell for cell in cells if cell.text in self._nodes]
        if len(names) > 1 and names == cells[-len(names) :] and re.fullmatch(r"[\w\s|]+", line.text):
            is_heading = len(names) == len(cells) or re.fullmatch(r"(?i)blocks?|nodes?|", cells[0].text)
            self._across = names if is_heading else []
            return bool(is_heading)
        role = role_of(cells[0].text) if self._across and len(cells) == len(self._across) + 1 else None
        sets = [given(role, cell, name) for cell, name in zip(cells[1:], self._across, strict=True)] if role else []
        if not sets or not all(sets):
            self._across = []
        for each in filter(None, sets if self._across else ()):
            self._add_set(each)
        return bool(self._across)

    def _is_block(self, name: str) -> bool:
        is_of_a_series = shape_of(name) in self._shapes and shape_of(name) != "a"
        return name in self._nodes or is_of_a_series or is_end(name) or _BLOCK_NAME.fullmatch(name) is not None

    def _is_heading(self, label: Label) -> bool:
        name = label.name.text
        if label.is_number:
            return self._numbers_are_blocks and self._is_block(name)
        return self._is_block(name) or not (self._open and (name[-1].isdecimal() or name.lower() in OUTCOMES))

    def _is_prose(self, line: Piece, clauses: list[Clause]) -> bool:
        labels, _, _, rest = clauses[0]
        if any(clause.arrows or clause.sets for clause in clauses) or self._listed(clauses[0]) is not None:
            return False
        if (end := ENDS.fullmatch(line.text)) and end["name"] in self._nodes and not line.text[-1].islower():
            return not (self._open and "=" in line.text and end["name"].isdecimal())  # `start = 1` may be code
        if live_at_exit(line.text):
            return True
        if labels and self._is_block(labels[0].name.text):
            # A question has a number too, and `A` is also a word.
            is_named = labels[0].is_number or not line.text[len(labels[0].name.text) :].startswith(":")
            return (is_named and is_sentence(line.text)) or bool(is_end(labels[0].name.text) and " is " in line.text)
        if rest.text in self._nodes or re.fullmatch(NOTHING, line.text) or re.match(r"\w+\s*\{", rest.text):
            return False
        if is_sentence(line.text) or (_TITLE.match(line.text) and "=" not in line.text):
            return not (self._open and re.match(r"[\w\[\]]+\s*:?=", rest.text))
        if not rest.text:  # a title such as `Edges:`, unless it is the label of a statement or one of a series of names
            name = labels[0].name.text if labels else ""
            return not name[-1:].isdecimal() and not (name.islower() and "#" not in "".join(self._shapes))
        if ARROW.search(rest.text) or re.match(r"\W*\w+\W*,", rest.text) or re.search(r"[=←]|<-", rest.text):
            return ABOUT_THE_GRAPH.match(rest.text) is not None and not (self._open and rest.text[0].islower())
        is_inside = (self._open is not None and not self._after_gap) or rest.text.split()[0] in self._nodes
        is_inside |= all(map(self._is_block, re.findall(r"\w+", rest.text) or [""]))
        return rest.text.endswith(":") or not (is_inside or (is_statement(rest.text) and " " in rest.text))

    def _listed(self, clause: Clause) -> list[Arrow] | None:
        """The arrows of an adjacency list, or of `true: B3`."""
        if len(clause.labels) != 1 or clause.labels[0].is_bare or not (listed := listed_blocks(clause.rest)):
            return None
        name, targets = clause.labels[0].name.text, [each.target.text for each in listed if each.target]
        if [each.lower() for each in targets] == [ENTRY] and ENTRY not in self._labels:  # `1: entry` is no edge
            return None
        if is_end(name):
            return listed if all(self._is_block(each) or each in self._labels for each in targets) else None
        if all(each in self._labels or each in self._nodes or is_end(each) for each in targets):
            return listed if not self._has_code or self._is_block(targets[0]) else None
        return successors_listed(clause)

    def _read_clause(self, clause: Clause) -> None:
        labels, arrows, sets, rest = clause
        if (listed := self._listed(clause)) is not None:
            return self._read_list(labels[0], listed)
        if not labels and rest.text in self._nodes:
            labels, rest = [Label(rest)], rest.part(0, 0)
        for position, label in enumerate(labels):
            if position == 0 and self._is_heading(label):
                self._head(label)
            else:
                self._label = f"({label.name.text})" if label.name.text[0].isdecimal() else label.name.text
        if rest.text and not re.fullmatch(NOTHING, rest.text):
            self._add_code(rest)
        for each in sets:
            self._add_set(each)
        for arrow in arrows:
            self._add_arrow(arrow)
        sources = (each.source for each in arrows if each.source)
        if tails := {each.text: each for each in sources if not self._is_outcome(each.text)}:
            self._open, self._tail = None, tails.popitem()[1] if len(tails) == 1 else None
        return None

    def _read_list(self, label: Label, listed: list[Arrow]) -> None:
        name = label.name
        if not is_end(name.text) and not self._is_outcome(name.text):
            self.figure.headed(name)
        for _, target, said in listed:
            if name.text.lower() == EXIT:  # `exit: B4` says where the graph ends
                self._add_arrow(Arrow(target, name))
            else:
                self._add_arrow(Arrow(name, target, said))

    def _head(self, label: Label) -> None:
        self._open, self._tail, self._label = label.name, None, ""
        self.figure.headed(label.name)
        if self._above:
            self._add_arrow(Arrow(self._above, label.name))
            self._above = None
        if label.end:
            self.figure.mark_end(label.end, label.name)

    def _add_code(self, code: Piece) -> None:
        if (sign := ARROW.search(code.text)) and not is_statement(code.text):
            is_unfinished = code.text.endswith((",", sign[0]))
            what = "Expected the name of a block after this" if is_unfinished else "Expected only names of blocks here"
            self.figure.error(code, f"{what}, as in B1 -> B2, B3")
        elif starts_like_a_set(code.text) and not is_statement(code.text):
            self.figure.error(code, "Expected one set in matching brackets, as in use = {x, y}")
        elif self._open:
            if named := re.search(r"\s+[(\[](d\d+)[)\]]$", code.text):  # the name of a definition may follow it
                code, self._label = code.part(0, named.start()), named[1]
            self.figure.blocks[self._open.text].statements.append(Statement(code, self._label))
            self._label = ""
        elif is_statement(code.text):
            self.figure.error(code, "This code is in no block. Put the name of its block before it, as in B1:")
        else:
            self.figure.error(code, "Expected an arrow, as in B1 -> B2, or a block, as in B1: x = 1")

    def _add_set(self, each: Given) -> None:
        owner = each.block or self._open
        if each.role == "nodes":
            for member in each.members:
                self.figure.headed(member)
        elif each.role == "result":
            self._results.append((owner, each))
        elif owner is None:
            self.figure.error(each.written, "This set is in no block. Put the name of its block before it, as in B1:")
        elif each.role in ("succ", "pred"):
            self.figure.block(owner)
            for member in each.members:
                listed = listed_blocks(member)
                if not listed:
                    self.figure.error(member, "Expected the name of a block")
                for _, other, label in listed or ():
                    self._add_arrow(Arrow(owner, other, label) if each.role == "succ" else Arrow(other, owner))
        else:
            self.figure.headed(owner).sets.append(each)

    def _read_result(self, owner: Piece | None, result: Given) -> None:
        """tacls works out IN and OUT itself. But what is live at the end of the graph is part of the question."""
        figure, name = self.figure, owner.text if owner else ""
        is_out = "out" in re.split(r"[(\[:=]", result.written.text.lower())[0]
        is_last = all(is_end(each.target) for each in figure.edges if each.source == name)
        are_variables = all(re.fullmatch(r"(?!d\d)[^\W\d]\w*", each.text) for each in result.members)
        if result.members and are_variables and ((is_out and is_last) or name.lower() == EXIT):
            figure.live_at_exit += [(each.text, each.span) for each in result.members]
            figure.remark(result.written, "This is taken as given: these variables are live at the exit")
        elif result.members and name.lower() == ENTRY:
            figure.doubts(f"the set on line {result.written.line + 1} is not read")
            figure.remark(result.written, "To start from these facts, give ENTRY a set of its own, as in ENTRY: gen d0")
        else:
            figure.skip(result.written, "tacls works out IN and OUT. To check yours, write it after # expect")

    def _is_outcome(self, name: str) -> bool:
        """In `T -> B3`, T may be a block too."""
        is_block = name in self._targets or (len(name) == 1 and shape_of(name) in map(shape_of, self._targets))
        return name.lower() in OUTCOMES and self._open is not None and not is_block

    def _add_arrow(self, arrow: Arrow) -> None:
        source, target, label = arrow.source, arrow.target, arrow.label
        if source and self._is_outcome(source.text):
            label, source = source, None
        source, target = source or self._open or self._tail, target or self._open
        if source is None or target is None:
            self.figure.error(source or target or Piece(""), "This arrow starts at no block. Write it as in B1 -> B2")
            return
        source, target = (each._replace(text=self._aliases.get(each.text, each.text)) for each in (source, target))
        self.figure.block(source)
        self.figure.block(target)
        if label != NO_EDGE:
            self.figure.edges.append(Edge(source.text, target.text, label))


def _read_sentence(figure: Figure, sentence: Piece) -> None:
    """Adds what it says to the figure. One that seems to add something else raises a doubt."""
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
