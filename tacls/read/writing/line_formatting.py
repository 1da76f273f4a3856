"""Formats the languages that are made of pieces, keeping the user's line breaks."""

from collections.abc import Callable

from tacls.read.parsing.chunking import Chunk, P
from tacls.read.parsing.grammar import Grammar, Node
from tacls.read.writing.token_spacing import checked, gaps
from tacls.represent.text.source import without_end_spaces


def laid_out(
    grammar: Grammar, lines: list[str], chunks: list[Chunk[P]], step: str, depth_of: Callable[[P], int]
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
            for position, (start, end) in enumerate(zip(tokens.starts, tokens.ends, strict=True)):
                row = chunk.text.rfind("\n", 0, start) + 1
                if spaces is None:
                    untouched.add(row)
                elif row not in rows:
                    rows[row] = step * (depth + (position > 0))
                elif position:
                    rows[row] += spaces[position]
                elif tokens.words[0] != ";" and previous + tokens.words[0] != "{}":
                    rows[row] += " "
                rows[row] = rows.get(row, "") + tokens.words[position]
                ends[row], previous = end - row, tokens.words[position]
        for row in rows.keys() - untouched:
            number = first + chunk.text.count("\n", 0, row)
            old = result[number]
            if "/*" not in old[: ends[row]] and "*/" not in old[: ends[row]]:
                result[number] = checked(grammar, old, rows[row] + old[ends[row] :])
    return result
