"""Regular spacing between the tokens of a statement, for the formatters."""

from tacls.read.parsing.grammar import Grammar, Node, Tokens, walk
from tacls.read.parsing.look_alikes import plain

_HUGS_PREVIOUS = {")", "]", ",", ";"}
_HUGS_NEXT = {"(", "["}


def gaps(tokens: Tokens, tree: Node) -> list[str]:
    """The space that belongs before each token."""
    words = tokens.words
    tight = {0} | {
        position
        for position in range(1, len(words))
        if (words[position] in _HUGS_PREVIOUS and words[position - 1] != ",") or words[position - 1] in _HUGS_NEXT
    }
    for node in walk(tree):
        if node.kind in ("unary", "before") and not words[node.first].isalpha():
            tight.add(node.first + 1)
        elif node.kind in ("after", "case", "incoming", "annotation") and node.leaves:
            tight.add(node.leaves[-1])
        elif node.kind in ("element", "declared"):
            tight.update(leaf for leaf in node.leaves if words[leaf] == "[")
        elif node.kind in ("apply", "phi", "signature"):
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
            tight.update(
                at for at in edges if words[at : at + 1] in ([":"], ["("]) and tokens.starts[at] == tokens.ends[at - 1]
            )
    return ["" if position in tight else " " for position in range(len(words))]


def checked(grammar: Grammar, old: str, new: str) -> str:
    """The new line, unless closing a gap joined two tokens into one."""
    return new if grammar.tokenize(plain(old)).words == grammar.tokenize(plain(new)).words else old
