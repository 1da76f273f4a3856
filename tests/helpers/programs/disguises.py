"""Rewrites a listing into a notation that nobody uses, line for line, with the facts that must still hold."""

import random
import re

from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import JUMPS, Kind


def disguised(document, seed):
    """The text with one or two disguises, and its labels as `tests.helpers.labelled` takes them."""
    chooser = random.Random(seed)
    word = "".join(chooser.choice("kmvwz") + chooser.choice("aiouy") for _ in range(chooser.randint(2, 3)))
    sigil = chooser.choice("%@$_")
    prefix = chooser.choice([f"[{word}] ", f"{word}> ", f"{word.upper()}: ", f"<{word}> ", f"{word}:: ", "* "])
    suffix = chooser.choice(["  (line {})", "  @{}", f"  <{word}>", " !", f"  [{word} {{}}]"])
    keyword = chooser.choice(["print|write|out", "param", "goto", "label", "add", "mult?"])
    label = chooser.choice(["<{}>", "#{}", "[{}]", ".{}"])

    def with_sigil(text):
        return re.sub(r"(?<![\w%@$#.])[tT]\d+\b", lambda name: sigil + name[0], text)

    disguises = {
        "prefix": lambda text, at: prefix + text,
        "suffix": lambda text, at: text.rstrip() + suffix.format(at // 2 + 1),
        "sigil": lambda text, at: with_sigil(text),
        "word": lambda text, at: re.sub(rf"(?i)(?<![\w.])(?:{keyword})\b", word, text),
        "label": lambda text, at: re.sub(r"(?<![\w.$@_])L\d+\b", lambda name: label.format(name[0]), text),
    }
    chosen = sorted(
        chooser.sample(list(disguises), chooser.randint(1, 2)), key=["sigil", "word", "label", "suffix", "prefix"].index
    )
    lines = document.source.lines
    for name in chosen:
        lines = [disguises[name](text, at) if text.strip() else text for at, text in enumerate(lines)]
    return "\n".join(lines), labels_of(document, with_sigil if "sigil" in chosen else str)


def labels_of(document, renamed=str):
    flows, jumps = {}, []
    for function, first in document.units:
        for instr, offset in zip(function.instrs, function.lines, strict=True):
            line = first + offset + 1
            if instr.is_statement and instr.kind is not Kind.DECLARE:
                fact = flows.setdefault(line, {"line": line, "defines": None, "uses": []})
                fact["uses"] += [renamed(name) for name in instr.reads if not is_hidden(name)]
                fact["defines"] = renamed(instr.dest) if instr.dest and not is_hidden(instr.dest) else fact["defines"]
            named = [name for name in instr.targets if name in function.labels and not is_hidden(name)]
            if instr.kind in JUMPS and named:
                jumps.append({"line": line, "to": first + function.lines[function.labels[named[0]]] + 1})
    return {"functions": len(document.units), "flows": list(flows.values()), "jumps": jumps, "reachable": []}
