"""Puts one mistake into valid LLVM IR. It works on the text alone, so that it shares nothing with the reader.

Not every change makes the file invalid: LLVM says which do.
"""

import re

_VALUE = r"%[-\w.]+"
_DEFINITION = re.compile(rf"\s*({_VALUE}) = (?!type\b)")
_TERMINATOR = re.compile(r"\s*(?:br|ret) ")


def _pick(lines, pattern, random):
    found = [(number, match) for number, line in enumerate(lines) if (match := re.match(pattern, line))]
    return random.choice(found) if found else (None, None)


def _function_around(lines, number):
    start = next(at for at in range(number, -1, -1) if lines[at].startswith("define"))
    return range(start + 1, next(at for at in range(number, len(lines)) if lines[at].startswith("}")))


def _replace(lines, number, match, group, text):
    lines[number] = lines[number][: match.start(group)] + text + lines[number][match.end(group) :]


def use_of_another_value(lines, random):
    number, match = _pick(lines, rf"(?!.*dbg_|.*@llvm.dbg|define|declare).*\bi32 ({_VALUE})", random)
    if match:
        gives_i32 = rf"\s*({_VALUE}) = (?:load|add|sub|mul|phi)(?: nsw)? i32[ ,]"
        others = [found[1] for at in _function_around(lines, number) if (found := re.match(gives_i32, lines[at]))]
        _replace(lines, number, match, 1, random.choice(others or [match[1]]))


def phi_without_an_entry(lines, random):
    number, match = _pick(lines, r".* = phi .*\](, *\[[^\[\]]*\])", random)
    if match:
        _replace(lines, number, match, 1, "")


def phi_from_another_block(lines, random):
    number, match = _pick(lines, rf".* = phi .*, *({_VALUE}) *\]", random)
    if match:
        labels = [found[1] for at in _function_around(lines, number) if (found := re.match(r"([-\w.]+):", lines[at]))]
        _replace(lines, number, match, 1, "%" + random.choice(labels))


def phi_below_an_instruction(lines, random):
    number, match = _pick(lines, r".* = phi ", random)
    if match:
        lines.insert(number, "  %seeded = add i32 1, 2")


def no_terminator(lines, random):
    number, match = _pick(lines, _TERMINATOR, random)
    if match:
        del lines[number]


def code_after_a_terminator(lines, random):
    number, match = _pick(lines, _TERMINATOR, random)
    if match:
        lines.insert(number + 1, random.choice(["  %seeded = add i32 1, 2", "  unreachable"]))


def second_definition(lines, random):
    number, match = _pick(lines, _DEFINITION, random)
    if match:
        end = next(at for at in range(number, len(lines)) if re.match(r"\s*(?:br|ret|switch|unreachable)\b", lines[at]))
        lines.insert(end, f"  {match[1]} = add i32 1, 2")


def wrong_number(lines, random):
    """One that is too high makes the next too low. On the last, it would be a gap, which newer versions allow."""
    number, match = _pick(lines, r"\s*%(\d+) = (?!type\b)", random)
    if match and re.match(r"\s*%\d+ = ", lines[number + 1]):
        for at in _function_around(lines, number):
            lines[at] = re.sub(rf"%{match[1]}\b", f"%{int(match[1]) + 100_000}", lines[at])


def wrong_type(lines, random):
    stated = (
        r"\s*(?:\S+ = )?(?:store|ret|br|load|add|sub|mul|sdiv|icmp \w+|zext|sext|phi)(?: nsw)? (i32|i1)\b ?[%\d,\[]"
    )
    number, match = _pick(lines, stated, random)
    if match:
        _replace(lines, number, match, 1, random.choice(["i64", "i8", "double", "ptr"]))


def undefined_value(lines, random):
    number, match = _pick(lines, rf"(?!.*dbg_|define|declare).*\b(?:i32|ptr) ({_VALUE})", random)
    if match:
        _replace(lines, number, match, 1, "%nowhere")


# Each with the rule that must report it.
MISTAKES = {
    use_of_another_value: "undominated-use",
    phi_without_an_entry: "phi-mismatch",
    phi_from_another_block: "phi-mismatch",
    phi_below_an_instruction: "phi-mismatch",
    no_terminator: "missing-terminator",
    code_after_a_terminator: "code-after-terminator",
    second_definition: "duplicate-value",
    wrong_number: "misnumbered-value",
    wrong_type: "type-error",
    undefined_value: "undefined-value",
}


def with_mistake(text, mistake, random):
    lines = text.split("\n")
    mistake(lines, random)
    return "\n".join(lines)
