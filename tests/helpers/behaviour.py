"""Runs programs, to compare what they do before and after a change."""

import logging
import random
from functools import lru_cache

from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.interpreter import run
from tacls.represent.interpreter.compiled import Compiled
from tacls.represent.ir.values import Pointer, printed
from tacls.transform.optimizer.pipeline import Optimizer
from tacls.transform.passes import PASSES
from tacls.transform.refactorings import refactorings
from tacls.transform.to_tac import as_house_tac
from tests.helpers.programs import GENERATORS, NOTATIONS, random_algebra, random_c, random_recursion

_compiled = lru_cache(2)(Compiled)  # compiling takes longer than a short run


class Raising(logging.Handler):
    """tacls contains its own faults; in tests they must show."""

    def emit(self, record):
        raise AssertionError(self.format(record))


def inputs(seed):
    """Words of input. The first bounds loops, so it is small."""
    chooser = random.Random(seed)
    values = [0, 0, 1, 1, 2, 3, -1, -7, 40, 2**31 - 1, -(2**31)]
    return [str(chooser.choice([0, 1, 2, 4]))] + [str(chooser.choice(values)) for _ in range(400)]


def outcome(document, words, max_steps=20_000, **options):
    main = document.program.functions.get("main")
    arguments = words[: len(main.params)] if main else ()
    return run(document.program, words, arguments=arguments, max_steps=max_steps, compile=_compiled, **options)


def observed(result):
    """What a rewrite must preserve. Comparing text makes NaN equal to itself, and -0.0 unequal to 0.0."""

    def shown(value):
        return printed(value) if isinstance(value, Pointer) else repr(value)

    memory = {(name, at): shown(value) for name, cells in result.outside.items() for at, value in cells.items()}
    return result.fault, result.output, result.consumed, shown(result.result), memory


class Baseline:
    """The runs of a program that end without a fault."""

    def __init__(self, document, runs=4):
        self.document = document
        self.compared = 0  # runs of a text that really was changed
        self.passes_used = set()  # by the checks below, if there is a run to compare
        assert not document.program.errors, (document.program.errors, document.source.text)
        results = ((words, outcome(document, words)) for words in map(inputs, range(runs)))
        self.runs = [(words, result) for words, result in results if not result.fault]

    def note_pass(self, name):
        if self.runs:
            self.passes_used.add(name)

    def check(self, changed, what, no_slower=False):
        story = f"{what}\n--- before\n{self.document.source.text}\n--- after\n{changed.source.text}"
        assert not changed.program.errors, f"{changed.program.errors}\n{story}"
        for words, before in self.runs:
            after = outcome(changed, words, 100_000)
            assert observed(after) == observed(before), (
                f"on {words[:8]}: {observed(after)} for {observed(before)}: {story}"
            )
            assert not no_slower or after.steps <= before.steps, f"{after.steps} steps for {before.steps}: {story}"
            self.compared += changed.source.text != self.document.source.text


def random_document(language, seed):
    """The language "c" gives toy with all of its C, where "toy" gives programs with more for the optimiser to find.

    "algebra in tac", and so on, give long blocks of arithmetic. "recursion in cmm" gives several small functions,
    and "ssa of bril" gives such a program as TAC in SSA form.
    """
    if language.startswith("ssa of "):
        return Document.of(as_house_tac(random_document(language.removeprefix("ssa of "), seed), True))
    if language.startswith("recursion in "):
        notation = language.removeprefix("recursion in ")
        return Document.of(random_recursion(notation, seed), NOTATIONS[notation])
    if language.startswith("algebra in "):
        language = language.removeprefix("algebra in ")
        return Document.of(random_algebra(language, seed), language)
    return Document.of(random_c(seed), "toy") if language == "c" else Document.of(GENERATORS[language](seed), language)


def optimized(document, passes=None, **options):
    optimizer = Optimizer(document, **options)
    result = optimizer.run(passes).document
    assert len(optimizer.notices) == optimizer.lacks_room, f"{passes} do not converge on\n{document.source.text}"
    return result


def lines_of(document):
    return sum(bool(line.strip()) for line in document.source.lines)


def check_runs(language, seed):
    baseline = Baseline(random_document(language, seed))
    document = baseline.document
    optimizer = Optimizer(document, on_round=baseline.note_pass)
    baseline.result = result = optimizer.run().document
    baseline.lacks_room = optimizer.lacks_room
    assert len(optimizer.notices) == optimizer.lacks_room
    assert lines_of(result) <= max(2 * lines_of(document), 100)
    # A toy loop cannot be rotated, so code that is moved out of one runs even if the loop does not.
    baseline.check(result, "the default pipeline", no_slower=result.language != "toy")
    return baseline


def check_pipeline(language, seed):
    baseline = check_runs(language, seed)
    text, language = baseline.result.source.text, baseline.result.language
    if not baseline.lacks_room:
        assert optimized(Document.of(text, language)).source.text == text, f"not idempotent:\n{text}"
    return baseline


def check_passes(language, seed):
    baseline, chooser = Baseline(random_document(language, seed)), random.Random(seed)
    for passes in [[name] for name in chooser.sample(list(PASSES), 4)] + [chooser.sample(list(PASSES), 4)]:
        baseline.check(optimized(baseline.document, passes, on_round=baseline.note_pass), passes)
    baseline.check(fix_all(baseline.document, Settings()), "fix-all")
    return baseline


def check_calls(language, seed):
    """The passes that change calls, loops and memory, alone and together, as the books do them."""
    baseline = Baseline(random_document(language, seed))
    names = ["inline", "tail-calls", "unroll", "forward-stores", "dead-memory-stores", "out-of-ssa"]
    for passes in [*([name] for name in names), ["fold", *names]]:
        baseline.check(optimized(baseline.document, passes, on_round=baseline.note_pass), passes)
    return baseline


def offered(document):
    """Every fix and refactoring in a document."""
    actions = [action for diagnostic in diagnose(document) for action in quick_fixes(document, diagnostic)]
    for unit in document.units:
        for index in range(len(unit.function.instrs)):
            actions += refactorings(document, unit, [index])
    return list({(action.title, tuple(action.edits)): action for action in actions}.values())


def check_actions(language, seed):
    baseline = Baseline(random_document(language, seed), runs=3)
    for action in offered(baseline.document):
        if "unsafe" not in action.title:
            baseline.check(baseline.document.edited(action.edits), action.title)
    return baseline
