"""A comparison as plain data: what `compare --format json` prints, and what its text is made from."""

from collections import Counter
from collections.abc import Iterator

from tacls.compare.comparison import DIFFERS, PROVED, SIDES, Comparison, Part, has_z3
from tacls.compare.drawing import plainest
from tacls.compare.reporting.difference import difference_data
from tacls.compare.running.interface import instructions
from tacls.compare.running.pair import Limit
from tacls.compare.running.runner import Runner
from tacls.compare.running.trial import Supply
from tacls.present.sets import Data
from tacls.read.document import Document
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.library import GIVE_HEAP_MEMORY, MATH
from tacls.represent.ir.operators import DIV, REM, SHL, SHR
from tacls.represent.ir.program import TOP
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.values import Pointer
from tacls.support.audience import worded
from tacls.support.words import listed, plural
from tacls.transform.optimizer.pipeline import Optimizer
from tacls.transform.to_tac import as_house_tac

WITHOUT_Z3 = (
    "With the extra tacls[prove], which installs z3, the command also solves for inputs that reach rare branches, "
    "and proves integer programs without loops equal."
)
_EDITOR_WITHOUT_Z3 = "tacls runs here without the theorem prover z3, so it proves only programs that take no input."
_MOST_NAMES = 8


def comparison_data(comparison: Comparison, names: tuple[str, str], with_costs: bool = True) -> Data:
    parts = comparison.parts
    obstacles = sum((part.search.obstacles for part in parts), Counter[str]())
    differences = (difference_data(part.pair, part.search.found, names) for part in parts if part.search.found)
    bounds = [part.proof.bound if part.proof and not part.gap else None for part in parts if part.verdict != PROVED]
    has_bound = bounds and all(bounds) and comparison.verdict != DIFFERS and not comparison.missing_functions
    data: Data = {
        "before": names[0],
        "after": names[1],
        "verdict": comparison.verdict,
        "compared": comparison.has_compared,
        "summary": "",
        "assumptions": _assumptions(comparison) if comparison.verdict == PROVED else [],
        "runs": comparison.runs,
        "skipped": [{"reason": reason, "runs": count} for reason, count in obstacles.most_common()],
        "z3": any(part.proof for part in comparison.parts),
        "bound": min(filter(None, bounds)) if has_bound and comparison.has_compared else None,
        "difference": next(differences, None),
        "unreached": {
            "before": _unreached(comparison, comparison.before, "before"),
            "after": _unreached(comparison, comparison.after, "after"),
        },
        "instructions": None,
        "left_undone": [],
    }
    data["summary"], data["notes"] = _summary(comparison, data), _notes(comparison, data) if parts else []
    if with_costs and comparison.has_compared and comparison.verdict != DIFFERS:
        data["instructions"] = _instruction_counts(comparison)
        data["left_undone"] = _left_undone(comparison.after)
    return data


def _unreached(comparison: Comparison, document: Document, side: str) -> list[int]:
    """The lines on which no run that counts has executed a statement."""
    reached = {point for part in comparison.parts for point in getattr(part.pair, side).coverage.reached()}
    lines: dict[int, bool] = {}
    for unit in document.units:
        flow = document.flow(unit)
        for index, instr in enumerate(flow.instrs):
            if instr.is_statement and instr.weight:
                is_missed = (unit.function.name, flow.graph.block_of[index], None) not in reached
                line = unit.span(index).line + 1
                lines[line] = is_missed and lines.get(line, True)
    return sorted(line for line, is_missed in lines.items() if is_missed)


def _summary(comparison: Comparison, data: Data) -> str:
    if data["difference"]:
        return str(data["difference"]["message"])
    if all(part.search.takes_no_input for part in comparison.parts) and data["verdict"] == PROVED:
        return "The programs take no input, so one run shows all that they do. They do the same."
    if data["verdict"] == PROVED:
        return "z3 has shown that AFTER does what BEFORE does, for all integer inputs on which BEFORE has no fault."
    if comparison.doubt:
        return f"Nothing was compared, since {comparison.doubt}."
    has_untried = data["skipped"] and not all(part.search.runs for part in comparison.parts)
    if not data["runs"] or (has_untried and not data["compared"]):
        reasons = [f"{_reason(each)}." for each in _worth_naming(data["skipped"])]
        which = " of a function" * bool(data["runs"])
        return " ".join([f"Nothing was compared, since no run{which} counted.", *reasons])
    if not data["compared"]:
        return "Nothing was compared, since BEFORE printed nothing and has no result that tacls knows of."
    return f"No difference was found in {plural(data['runs'], 'run')}. That is not a proof."


def _worth_naming(skipped: list[Data]) -> list[Data]:
    """The commonest reason why runs did not count, and each of tacls's own limits."""
    return skipped[:1] + [each for each in skipped[1:] if isinstance(each["reason"], Limit)]


def _reason(skipped: Data) -> str:
    return str(skipped["reason"].partition("; give it")[0])


def _notes(comparison: Comparison, data: Data) -> list[str]:
    parts, first, options = comparison.parts, comparison.parts[0].pair, comparison.options
    notes = []
    if options.fixed:
        notes.append(f"Every run has {listed([f'{name}={text}' for name, text in options.fixed.items()])}.")
    if alone := list(dict.fromkeys(part.pair.function for part in parts if part.pair.function)):
        notes.append(f"These functions were run on their own: {listed(alone, 8)}.")
    if comparison.missing_functions:
        notes.append(f"AFTER lacks {listed(comparison.missing_functions, 8)}, so that is not compared.")
    if undefined := sorted({name for part in parts for name in part.search.stood_in}):
        calls = f"Nothing defines {listed(undefined, 8)}."
        notes.append(f"{calls} Such a call counts as a line of output, and what it returns as input.")
    old, new = (runner.program.context.semantics.bits for runner in (first.before, first.after))
    if new != comparison.after.program.context.semantics.bits:
        notes.append(f"AFTER does not say how wide its integers are, so it was run with BEFORE's {old} bits.")
    elif old != new and not all(
        runner.program.context.semantics.typed_memory for runner in (first.before, first.after)
    ):
        notes.append(f"Integers have {old} bits in BEFORE and {new} in AFTER, so they overflow at different sizes.")
    if first.contract.by_words:
        notes.append("The languages differ, so the outputs were compared word by word.")
    if first.last_temporaries:
        notes.append(f"Both programs end by assigning {listed(first.last_temporaries)}, so that counts as a result.")
    if data["verdict"] != DIFFERS:
        notes += _what_is_not_shown(comparison, data)
    return notes


def _what_is_not_shown(comparison: Comparison, data: Data) -> list[str]:
    parts, notes = comparison.parts, []
    if comparison.options.inputs or comparison.options.arguments:
        failed = dict.fromkeys(tried.obstacle for part in parts for tried in part.given_runs if tried.obstacle)
        notes += [f"An input that you gave did not count, since {obstacle}." for obstacle in failed]
    if data["runs"] and (skipped := data["skipped"]):
        count = plural(sum(each["runs"] for each in skipped), "run")
        reasons = [f"In {each['runs']:,}, {_reason(each)}." for each in _worth_naming(skipped)]
        notes.append(" ".join([f"{count} did not count.", *reasons]))
    if data["runs"] and (untried := [part.pair.function or "the program" for part in parts if not part.search.runs]):
        notes.append(f"No run of {listed(untried, 8)} counted, so that is not compared.")
    if data["runs"] and not data["compared"] and all(part.search.runs for part in parts):
        notes.append("If BEFORE leaves its results in variables, name them in a comment such as `# outputs: x, y`.")
    reasons = [part.proof.reason for part in parts if part.proof and part.verdict != PROVED and part.proof.reason]
    gaps = [part.gap for part in parts if part.gap]
    if data["bound"]:
        times = plural(data["bound"], "time")
        notes.append(
            f"z3 has ruled out a difference in all runs in which no loop or recursion repeats more than {times}."
        )
    elif gaps and data["runs"]:
        notes.append(f"Nothing is proved, since {gaps[0]}.")
    elif reasons and data["runs"]:
        notes.append(f"z3 proved nothing, since {reasons[0]}.")
    if data["verdict"] != PROVED and not gaps and comparison.options.may_prove and not has_z3():
        notes.append(worded(WITHOUT_Z3, _EDITOR_WITHOUT_Z3))
    return notes


def _instruction_counts(comparison: Comparison) -> Data:
    """A statement of toy may be many instructions, so beside another language it is lowered first."""
    before, after = comparison.before, comparison.after
    is_lowered = before.language == "toy" and after.language != "toy"
    counted = Document.of(as_house_tac(before)) if is_lowered else before
    runs = [tried for part in comparison.parts for tried in part.counted_runs]
    old = (_steps(counted, comparison) if is_lowered else None) or sum(tried.before.outcome.steps for tried in runs)
    new = sum(tried.after.outcome.steps for tried in runs if tried.after)
    optimized = Optimizer(counted).run().document
    known = {counted.source.text: old, after.source.text: new}.get(optimized.source.text)
    best = _steps(optimized, comparison) if known is None else known
    return {"runs": len(runs), "before": old, "after": new, "opt": best, "lowered": is_lowered}


def _steps(document: Document, comparison: Comparison) -> int | None:
    """None if the program does not run as BEFORE does."""
    total = 0
    for part in comparison.parts:
        pair = part.pair
        if pair.function and pair.function not in document.program.functions:
            return None
        runner = pair.runner_for(document)
        for tried in part.counted_runs:
            run = runner.run(Supply(tried.trial, plainest(pair)), 100 * tried.before.outcome.steps + 10_000)
            if run.outcome.fault:
                return None
            total += run.outcome.steps
    return total


def _assumptions(comparison: Comparison) -> list[str]:
    """What a proof takes for granted. Each sentence is listed only where the programs have what it speaks of."""
    first = comparison.parts[0].pair
    made_up = {name for part in comparison.parts for name in part.pair.shared.made_up}
    found = [*_about_input(comparison), *_about_calls(comparison), *_about_numbers(first.before, first.after)]
    for part in comparison.parts:
        found += _about_results(part)
    for side, runner, document in zip(SIDES, (first.before, first.after), first.documents, strict=True):
        found += _about_toy(runner) if document.language == "toy" else ()
        found += _about_tac(side, runner, made_up) if document.language == "tac" else ()
    return list(dict.fromkeys(found))


def _names(names: set[str] | frozenset[str]) -> str:
    return listed(sorted({source_name(name) for name in names if not is_hidden(name)}), _MOST_NAMES)


def _about_input(comparison: Comparison) -> Iterator[str]:
    parts, program = comparison.parts, comparison.before.program
    if not all(part.search.takes_no_input for part in parts):
        yield "BEFORE has no fault, such as a division by zero. Nothing is proved for an input on which it has one."
        if parts[0].pair.interface.library_calls & {"assert", "abort"}:
            yield "A failed assert, or a call of abort, counts as such a fault."
    if any(part.proof and part.proof.reads_input for part in parts):
        yield "The input holds only integers, and does not end while a program still reads."
    if any(part.pair.before.variables_given or part.pair.before.arrays for part in parts):
        yield "The variables and arrays that BEFORE does not set up hold integers, the same in both programs."
    if any(instr.kind is Kind.CHOOSE for instr in instructions(program)):
        yield "Both programs make the same choices, in the same order, at jumps that have no test."
    if fixed := comparison.options.fixed:
        yield f"Every run has {listed([f'{name}={text}' for name, text in fixed.items()])}."
    if arrays := {name for part in parts if len(part.pair.contract.arrays) > 1 for name in part.pair.contract.arrays}:
        yield f"The arrays {_names(arrays)} do not overlap."


def _about_calls(comparison: Comparison) -> Iterator[str]:
    parts = comparison.parts
    alone = [part.pair.function for part in parts if part.pair.function]
    if alone and comparison.before.program.functions.keys() - {TOP, *alone}:
        yield f"Other code calls only {listed(alone, _MOST_NAMES)}. The other functions count only as part of that."
    if made_up := {name for part in parts for name in part.pair.shared.made_up}:
        yield f"A call starts with any values in {_names(made_up)}, but with the same ones in both programs."
    if constant := {name for part in parts for name in part.pair.shared.constant}:
        yield f"No other file assigns {_names(constant)} in AFTER."
    pair = parts[0].pair
    called = {instr.name for side in pair.documents for instr in instructions(side.program) if instr.kind is Kind.ALLOC}
    called |= (pair.before.interface.library_calls | pair.after.interface.library_calls) - pair.before.stand_ins.keys()
    if called & GIVE_HEAP_MEMORY:
        yield "There is enough memory for each allocation, and memory that is never freed does not matter."
    if "rand" in called:
        yield "Your rand gives the same numbers as that of GNU's C library."
    if undefined := {name for part in parts for name in part.search.stood_in}:
        yield f"A call of {_names(undefined)} returns, reads no input, and uses no variable or function of yours."


def _about_numbers(before: Runner, after: Runner) -> Iterator[str]:
    old, new = (runner.program.context.semantics.bits for runner in (before, after))
    width = f"{old} bits in both programs" if old == new else f"{old} bits in BEFORE and {new} in AFTER"
    yield f"Integers have {width}, and wrap round when they overflow."
    instrs = [instr for runner in (before, after) for instr in instructions(runner.program)]
    operators = {op.op.untyped for instr in instrs for op in instr.operations}
    if operators & {DIV, REM}:
        yield "Integer division rounds towards zero."
    if operators & {SHL, SHR}:
        yield "A shift count is taken modulo the number of bits, and >> keeps the sign."
    called = before.interface.library_calls | after.interface.library_calls
    if functions := {name for name in called if name in MATH or name.removesuffix("f") in MATH}:
        yield f"Your library computes {_names(functions)} to the same last digit as tacls does."


def _about_results(part: Part) -> Iterator[str]:
    pair, last = part.pair, part.pair.interface.last
    if pair.contract.by_words:
        yield "Spaces and line breaks in the output do not matter, nor how truth values and floats are written."
    sides = zip(pair.documents, (last, pair.after.interface.last), strict=True)
    if pair.contract.is_a_call and any(side.language == "tac" and Kind.HALT in own.kinds for side, own in sides):
        yield f"It does not matter whether {last.name} halts or returns."
    variables = (tried.before.variables for tried in part.search.samples)
    if any(isinstance(each.get(name), Pointer) for each in variables for name in pair.contract.kept):
        yield "Of an array or a pointer that is left in a variable, only the contents matter, and not the address."
    has_output = any(tried.before.output for tried in part.search.samples)
    assigned = {instr.dest for instr in last.instrs if instr.dest and not pair.interface.is_no_result(instr.dest)}
    is_fragment = last.name == TOP and not pair.interface.is_a_library
    others = (assigned if is_fragment else assigned & last.guesses.kept) - {*pair.contract.variables(has_output)}
    if names := _names(others):
        yield f"No later code uses what BEFORE leaves in {names}."


def _about_toy(runner: Runner) -> Iterator[str]:
    if any(instr.dest and instr.kind in (Kind.CALL, Kind.READ) for instr in instructions(runner.program)):
        yield "Where C leaves the order open, operands and arguments are evaluated from left to right."


def _about_tac(side: str, runner: Runner, made_up: set[str]) -> Iterator[str]:
    program, functions = runner.program, runner.program.functions.values()
    zeroed = {name for storage in map(Storage, functions) for name in (*storage.sizes, *storage.outside)}
    zeroed = zeroed.union(program.context.globals) - program.tables.keys() - made_up
    if program.context.semantics.byte_addresses:
        yield f"The variables and the memory of {side} start at zero."
    elif names := _names(zeroed - runner.arrays.keys() - runner.variables_given.keys()):
        yield f"In {side}, the first value of {names} is zero."
    has_stores = any(instr.kind is Kind.STORE for instr in instructions(program))
    if has_stores and not program.context.semantics.typed_memory:
        yield f"In {side}, a store changes only the cell at its own offset, however many bytes a value takes."
    if names := _names({name for function in functions for name in function.guesses.shared - function.globals}):
        yield f"In {side}, no other function or code uses {names}."
    if any(function.guesses.entries for function in functions):
        yield f"No other code jumps into the middle of {side}."
    if any(Kind.FREE in function.kinds for function in functions):
        yield "Memory that is never freed does not matter."


def _left_undone(after: Document) -> list[Data]:
    """What `tacls opt` would still do, in its order, since one change may need another."""
    return [
        {"line": line + 1, "place": after.program.place_of(line), "pass": pass_name, "title": title, "reason": reason}
        for line, pass_name, reason, title in Optimizer(after, explained=True).run().steps
    ]
