"""Says what was expected, in the user's words."""

from tacls.read.parsing.grammar import END, Failure, Grammar, Mistake, Node, Tokens
from tacls.support import limits
from tacls.support.words import either, nearest, shortened

# What to call a position, by the tokens that can stand there. The first that fits is used.
_POSITIONS = [
    ({"NUMBER", "NAME", "-"}, "a variable or a constant"),
    ({"NUMBER", "NAME", "("}, "a label"),
    ({"NUMBER", "CHARACTER"}, "a constant"),
    ({"goto", "+"}, "goto"),
    ({"goto", "then"}, "goto"),
    ({")"}, "')'"),
    ({"]"}, "']'"),
    ({":=", "(", ":"}, "'=' or a label's ':'"),
    ({END}, "the end of the statement"),
    ({";"}, "';'"),
    ({","}, "','"),
    ({"NAME"}, "a name"),
]


def explain(grammar: Grammar, tokens: Tokens, failure: Failure) -> Mistake:
    if failure.position < 0:
        chains = f", or has over {limits.CHAIN:,} operators in a row" if grammar.chaining else ""
        return Mistake(f"This is nested deeper than the limit of {limits.NESTING:,} levels{chains}", tokens.whole)
    misspelt = _misspelt_keyword(grammar, tokens, failure.position)
    if misspelt:
        return misspelt
    position = failure.position
    found = tokens.words[position] if position < len(tokens.words) else None
    where = tokens.range(min(position, len(tokens.words) - 1))
    if found in ('"', "'"):
        return Mistake("This quote is never closed", where)
    if position == 0:
        return Mistake(f"Expected a statement, but found '{shortened(found or '')}'", where)
    expected = grammar.expected(failure)
    wanted = next((words for needed, words in (*grammar.positions, *_POSITIONS) if needed <= expected), None)
    wanted = wanted or either(
        sorted(f"'{word}'" if not word.isupper() else "a " + word.lower() for word in expected)[:3]
    )
    previous = shortened(tokens.words[position - 1])
    previous = previous if failure.kinds[position - 1] in grammar.keywords else f"'{previous}'"
    message = f"Expected {wanted} after {previous}" + (f", but found '{shortened(found)}'" if found else "")
    if found is None and wanted in ("';'", "')'", "']'"):
        return Mistake(message, where, "syntax-error", (f"Add {wanted}", tokens.words[-1] + wanted[1]))
    return Mistake(message, where)


def _misspelt_keyword(grammar: Grammar, tokens: Tokens, position: int) -> Mistake | None:
    """A name just before the trouble that would make the statement parse if it were a keyword."""
    kinds = {word: kind for kind, word in grammar.keywords.items()}
    for index in range(min(position, len(tokens.kinds) - 1), max(position - 2, -1), -1):
        word = tokens.words[index]
        keyword = nearest(word, kinds, 0.7) if tokens.kinds[index] == "NAME" and len(word) > 1 else None
        if keyword:
            repaired = (*tokens.kinds[:index], kinds[keyword], *tokens.kinds[index + 1 :])
            if isinstance(grammar.parse_exactly(repaired), Node):
                message = f"Unknown word '{word}'. Did you mean {keyword}?"
                return Mistake(message, tokens.range(index), "syntax-error", (f"Change to {keyword}", keyword))
    return None
