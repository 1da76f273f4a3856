"""Compares toy's preprocessor with `gcc -E`, and makes random macros to do that on."""

import random
import subprocess

from tacls.read.document import Document
from tacls.read.toy.syntax.pieces import GRAMMAR


def words_of_gcc(text):
    """None if it finds an error. What the headers declare is left out."""
    done = subprocess.run(["gcc", "-E", "-w", "-xc", "-"], input=text, text=True, capture_output=True)
    words, is_own = [], True
    for line in done.stdout.splitlines():
        if line.startswith("# ") and line[2:3].isdigit():
            is_own = not line.split('"')[1].startswith("/")
        elif is_own and not line.startswith("#pragma"):
            words += GRAMMAR.tokenize(line).words
    return None if done.returncode else words


def own_words(text):
    """With the text of each named constant in the place of its name."""
    scan = Document.of(text, "toy").program.scan
    pieces = [piece for chunk in scan.chunked.chunks for piece in chunk.pieces]
    if scan.problems or any(each.fault for piece in pieces for each in piece.expansions):
        return None

    def spelled_out(words):
        for word in words:
            yield from spelled_out(scan.constants[word].macro.text.words[:-1]) if word in scan.constants else [word]

    return list(spelled_out(word for piece in pieces for word in piece.tokens.words))


def random_macros(seed):
    """Definitions and code that are mostly no C, but have much for the preprocessor to do."""
    dice = random.Random(seed)
    arities = {"A": None, "B": None, "N": None, "E": None, "f": 1, "g": 2, "h": 0, "v": -1, "s": 1, "fs": 1}

    def phrase(params, depth, size):
        parts = []
        for _ in range(dice.randint(0, size)):
            name, roll = dice.choice(list(arities)), dice.random()
            if roll < 0.3 and arities[name] is not None and depth:
                count = dice.randint(1, 3) if arities[name] < 0 else arities[name]
                parts.append(
                    f"{name}{dice.choice(['', ' '])}({','.join(phrase(params, depth - 1, 2) for _ in range(count))})"
                )
            elif roll < 0.5:
                parts.append(name)
            elif roll < 0.75 and params:
                one, other = dice.choice(params), dice.choice([*params, "s", "1"])
                parts.append(dice.choice([one, one, one, f"#{one}", f"{one} ## {other}", f"{other}##{one}"]))
            else:
                parts.append(dice.choice(["1", "x", "+", "*", '"a\\n"', "(2)", "(x, y)", "__LINE__", "-"]))
        return "".join(part + dice.choice([" ", " ", " ", "/**/", "" if part[-1] in ')"+' else " "]) for part in parts)

    def definition(name):
        arity = arities[name]
        params = [] if arity is None else ["p", "__VA_ARGS__"] if arity < 0 else ["p", "q"][:arity]
        head = "" if arity is None else f"({', '.join(params).replace('__VA_ARGS__', '...')})"
        bodies = {"N": ["3", "1 + 2", "(4)", "-1", "B * 2"], "E": [""], "s": ["#p"], "fs": ["s(p)"]}.get(name)
        extra = dice.choice(["", " (p, ## __VA_ARGS__)", " __VA_OPT__(+ p)"]) if arity == -1 else ""
        return f"#define {name}{head} {dice.choice(bodies) if bodies else phrase(params, 2, 4)}{extra}"

    lines = [definition(name) for name in dice.sample(list(arities), len(arities))]
    for _ in range(4):
        name, code = dice.choice(list(arities)), phrase([], 3, 5)
        lines.insert(dice.randint(5, len(lines)), code.replace(" ", "\n", dice.choice([0, 0, 1, 3])) + ";")
        lines += [f"#undef {name}", definition(name)] * (dice.random() < 0.2)
    return "\n".join(lines) + "\n"
