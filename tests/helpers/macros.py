"""Compares toy's preprocessor with `gcc -E`, and makes random macros to do that on."""

import random
import subprocess

from tacls.read.document import Document
from tacls.read.toy.syntax.pieces import GRAMMAR
from tests.helpers.gcc import own_outcome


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


_DEFINITIONS = """#define SQ(x) ((x) * (x))
#define MAX(p, q) ((p) > (q) ? (p) : (q))
#define ADD(p, q) p + q
#define AND(p, q) p && q
#define SWAP(p, q) do { int t = p; p = q; q = t; } while (0)
#define BOTH(p, q) p = 1; q = p + 2
#define SET(p, q) p = q
#define NEXT(p) (p++ + g)
#define FOR(n) for (int i = 0; i < (n); i++)
#define WHEN(p) if (p) {
#define END }
#define TEMP(n, p) int t ## n = p; g += t ## n
#define SHOW(p) printf("%s=%d\\n", #p, p)
#define BUMP a += b
#define LOOSE 1 + 2
#define NOTHING
#ifdef A
#define LOG(p) print(p)
#define PICK(p, q) (p)
#define STEP c++
#define LIMIT 3
void note(int n) { g += n; }
#else
#define LOG(p)
#define PICK(p, q) (q)
#define STEP
#define LIMIT 2
void note(int n) { }
#endif
"""
SETTINGS = ("", "A", "B", "A B")


def random_settings(seed):
    """A program for every one of `SETTINGS`, with much to optimise around its macros and `#if`s."""
    dice = random.Random(seed)
    rare = dice.choice([0.05, 0.15, 0.4])  # how much of it has to do with the preprocessor

    def value(depth=2):
        if not depth or dice.random() < 0.3:
            return dice.choice(["a", "b", "c", "d", "g", "0", "1", "2", "m[1]", "k[1]", "s.v", "(*p)", "n"])
        forms = ["{} + {}", "{} * {}", "({} < {})", "a * b", "twice({})", "({} && {})"]
        if dice.random() < rare:
            forms = ["SQ({})", "MAX({}, {})", "ADD({}, {})", "AND({}, {})", "PICK({}, {})", "LOOSE", "LIMIT"]
        return dice.choice(forms).format(value(depth - 1), value(depth - 1))

    def statement(depth):
        x, y = dice.sample("abcd", 2)
        forms = ["{x} = {v};", "{x} = {v};", "{x} = {y};", "{x} = 2;", "print({v});", "g = {v};", "m[1] = {v};"]
        nested = ["if ({v}) {{\n{s}\n}}", "if ({v}) {{\n{s}\n}} else {{\n{t}\n}}", "{{\nint {x} = {y};\n{s}\n}}"]
        nested += ["for (int i = 0; i < 2; i++) {{\n{s}\n}}", "if ({v})\n{x} = {y};"]
        if dice.random() < rare:
            forms = ["SWAP({x}, {y});", "BOTH({x}, {y});", "SET({x}, {v});", "{x} = NEXT({y});", "SHOW({v});", "BUMP;"]
            forms += ["LOG({v});", "STEP;", "note({v});", "{{ TEMP(1, {v}); }}", "NOTHING {x} = 1;"]
            forms += ["if ({v}) LOG({x});", "if ({v}) BOTH({x}, {y});", "{x} = {v}\n#ifdef B\n+ {y}\n#endif\n;"]
            forms += ["#ifdef B\nif ({x})\n#endif\n{y} = 1;", "#ifndef B\nif ({x}) return 0;\n#endif"]
            forms += ["#ifdef B\nif ({x}) goto end;\n#endif", "#ifndef A\nif ({v}) exit(0);\n#endif"]
            forms += ["{{\n#ifdef B\nchar {x} = 0;\n#endif\n{x} = 200;\nprint({x} + 1);\n}}"]
            forms += [
                "{{\n#ifndef B\nint {x};\n#endif\n{x} = 7;\nprint({x} + 1);\n}}",
                "k[1] = {v};",
                "print(k[1] + 1);",
            ]
            forms += [
                "s.v = {v};",
                "print(s.v + 1);",
                "*p = 1;",
                "p = &s.v;",
                "p = k + 1;",
                "p = &e;",
                "e = 1;",
                "print(e + 1);",
                "n = 2;",
                "print(n + 1);",
            ]
            nested = ["#ifdef B\n{s}\n#endif", "#ifndef B\n{s}\n#else\n{t}\n#endif", "FOR(2) {{\n{s}\n}}"]
            nested += ["WHEN({v})\n{s}\nEND", "FOR(2) {{\n{s}\n#ifdef A\nif ({x}) break;\n#endif\n{t}\n}}"]
        form = dice.choice(forms + nested * (depth > 0))
        inner = {key: block(depth - 1, 3) for key in "st" if f"{{{key}}}" in form}
        return form.format(x=x, y=y, v=value(), **inner)

    def block(depth, size):
        return "\n".join(statement(depth) for _ in range(dice.randint(1, size)))

    twice = dice.choice(["return n + n;", "return ADD(n, n);", "\n#ifdef B\nn++;\n#endif\nreturn n * 2;"])
    return (
        f"int g, m[2];\n{_DEFINITIONS}int twice(int n) {{ {twice} }}\nint main() {{\n"
        f"int a = input(), b = 3, c = input(), d = 0, e = 0, k[2] = {{0}}, *p = &g;\n"
        f"static int n; struct {{ int v; }} s = {{0}};\n{block(2, 8)}\nend:\nprint(a + d); print(g);\nreturn 0;\n}}\n"
    )


def outcomes_by_setting(text):
    headings = ("".join(f"#define {flag}\n" for flag in setting.split()) for setting in SETTINGS)
    documents = [Document.of(f"{heading}{text}", "toy") for heading in headings]
    return [each.program.errors or own_outcome(each, given) for each in documents for given in ("0\n1\n", "5\n0\n")]
