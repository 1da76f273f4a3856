"""Regular spacing between tokens, and regular indentation of pieces. The user's line breaks stay."""

from collections.abc import Callable, Container

from tacls.read.parsing.chunking import Chunk, P
from tacls.read.parsing.grammar import Grammar, Node, Tokens, walk
from tacls.read.parsing.look_alikes import plain
from tacls.represent.text.source import indentation, without_end_spaces

_HUGS_PREVIOUS = {")", "]", ",", ";"}
_HUGS_NEXT = {"(", "["}


def gaps(tokens: Tokens, tree: Node) -> list[str]:
    """The space that belongs before each token."""
    words = tokens.words
    tight = {0}
    for at in range(1, len(words)):
        if (words[at] in _HUGS_PREVIOUS and words[at - 1] != ",") or words[at - 1] in _HUGS_NEXT:
            tight.add(at)
    for node in walk(tree):
        if (node.kind in ("unary", "before", "address", "pointee") and not words[node.first].isalpha()) or (
            node.kind == "pointer" and words[node.first] == "*"
        ):
            tight.add(node.first + 1)
        elif node.kind == "member" or (node.kind == "designator" and words[node.first] == "."):
            tight.update(node.leaves[node.kind == "designator" :])
        elif node.kind == "designated":
            tight.update(each.first for each in node.nodes[1:-1])
        elif node.kind in ("after", "case", "incoming", "annotation") and node.leaves:
            tight.add(node.leaves[-1])
        elif node.kind in ("element", "declared"):
            tight.update(leaf for leaf in node.leaves if words[leaf] == "[")
        elif node.kind in ("apply", "indirect", "phi", "signature"):
            tight.update([leaf for leaf in node.leaves if words[leaf] in _HUGS_NEXT][:1])
        elif node.kind == "sizeof" and words[node.first + 1] == "(":
            tight.add(node.first + 1)
        elif node.kind == "dimension" or (node.kind == "parameters" and not words[node.first - 1].isdigit()):
            tight.add(node.first)
        elif node.kind == "type" and "<" in words[node.first : node.last]:
            tight.update(range(node.first + 1, node.last + 1))
        elif node.kind in ("assign", "store") and [words[leaf] for leaf in node.leaves[-2:]] == ["<", "-"]:
            tight.add(node.leaves[-1])
        elif node.kind == "braces":
            tight.update((node.first + 1, node.last))
        elif node.kind in ("label", "header", "branch", "print", "read", "stack_call"):
            # `LABEL l :`, `if(c, A, B)` and `print(x)` are notation, not spacing.
            edges = (node.first + 1, node.last)
            signs = (at for at in edges if words[at : at + 1] in ([":"], ["("]))
            tight.update(at for at in signs if tokens.starts[at] == tokens.ends[at - 1])
    return ["" if position in tight else " " for position in range(len(words))]


def _levels(tokens: Tokens, tree: Node) -> dict[int, int]:
    """How much further in than its piece a token stands, if it starts a line inside a list in braces."""
    levels: dict[int, int] = {}
    for node in walk(tree):
        braces = [leaf for leaf in node.leaves if tokens.words[leaf] in ("{", "}")]
        if node.kind in ("record", "enum", "braces") and braces:
            level = levels.get(braces[0], 0)
            levels |= dict.fromkeys(range(*braces), level + 1) | dict.fromkeys(braces, level)
    return levels


def checked(grammar: Grammar, old: str, new: str) -> str:
    """The new line, unless closing a gap joined two tokens into one."""
    return new if grammar.tokenize(plain(old)).words == grammar.tokenize(plain(new)).words else old


def laid_out(
    grammar: Grammar,
    lines: list[str],
    chunks: list[Chunk[P]],
    step: str,
    depth_of: Callable[[P], int],
    only_indented: Container[int] = (),
) -> list[str]:
    """`depth_of` is called on every piece in order, and gives its level of indentation."""
    result = [without_end_spaces(line) for line in lines]
    for first, chunk in enumerate(chunks):
        rows: dict[int, str] = {}  # the new code of each line, by where the line starts in the chunk
        ends: dict[int, int] = {}
        untouched, previous = set(), ""
        for piece in chunk.pieces:
            depth, tokens = depth_of(piece), piece.tokens
            spaces = gaps(tokens, piece.tree) if isinstance(piece.tree, Node) else None
            levels = _levels(tokens, piece.tree) if isinstance(piece.tree, Node) and "\n" in chunk.text else {}
            for position, (start, end) in enumerate(zip(tokens.starts, tokens.ends, strict=True)):
                row = chunk.text.rfind("\n", 0, start) + 1
                if spaces is None:
                    untouched.add(row)
                elif row not in rows:
                    rows[row] = step * (depth + levels.get(position, position > 0))
                elif position:
                    rows[row] += spaces[position]
                elif tokens.words[0] != ";" and previous + tokens.words[0] != "{}":
                    rows[row] += " "
                rows[row] = rows.get(row, "") + tokens.words[position]
                ends[row], previous = end - row, tokens.words[position]
        for row in rows.keys() - untouched:
            number = first + chunk.text.count("\n", 0, row)
            old = result[number]
            if number in only_indented:
                is_code_first = not chunk.text[row : row + len(indentation(old)) + 1].isspace()
                result[number] = indentation(rows[row]) + old.lstrip() if is_code_first else old
            elif "/*" not in old[: ends[row]] and "*/" not in old[: ends[row]]:
                result[number] = checked(grammar, old, rows[row] + old[ends[row] :])
    return result
