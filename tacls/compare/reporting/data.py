"""A comparison as plain data: what `compare --format json` prints, and what its text is made from."""

from collections import Counter
from typing import NamedTuple

from tacls.compare.comparison import DIFFERS, PROVED, Comparison, has_z3
from tacls.compare.drawing import plainest
from tacls.compare.reporting.assumptions import assumptions
from tacls.compare.reporting.difference import difference_data
from tacls.compare.running.pair import Limit, Pair, Tried
from tacls.compare.running.trial import Supply
from tacls.present.sets import Data
from tacls.read.document import Document
from tacls.support.audience import worded
from tacls.support.words import listed, plural
from tacls.transform.optimizer.drafts import Step
from tacls.transform.optimizer.pipeline import Optimizer
from tacls.transform.to_tac import as_house_tac

WITHOUT_Z3 = (
    "With the extra tacls[prove], which installs z3, the command also solves for inputs that reach rare branches, "
    "and proves integer programs without loops equal."
)
_EDITOR_WITHOUT_Z3 = "tacls runs here without the theorem prover z3, so it proves only programs that take no input."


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
        "assumptions": assumptions(comparison) if comparison.verdict == PROVED else [],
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
        data |= _costs(comparison)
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
    if not data["runs"]:
        reasons = [f"{_reason(each)}." for each in _worth_naming(data["skipped"])]
        return " ".join(["Nothing was compared, since no run counted.", *reasons])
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
    elif old != new:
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
    if data["runs"] and not data["compared"]:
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


def _costs(comparison: Comparison) -> Data:
    samples = [(part.pair, part.counted_runs) for part in comparison.parts]
    costs, program = _costs_of(comparison.before, comparison.after, samples), comparison.after.program
    counts = {
        "runs": costs.runs,
        "before": costs.before,
        "after": costs.after,
        "opt": costs.optimized,
        "lowered": costs.is_lowered,
    }
    steps = [
        {
            "line": step.line + 1,
            "place": program.place_of(step.line),
            "pass": step.pass_name,
            "title": step.title,
            "reason": step.reason,
        }
        for step in _left_undone(comparison.after)
    ]
    return {"instructions": counts, "left_undone": steps}


class Costs(NamedTuple):
    runs: int
    before: int
    after: int
    optimized: int | None  # None if what `opt` gives does not run as BEFORE does
    is_lowered: bool  # BEFORE is counted as `tacls lower` writes it


def _costs_of(before: Document, after: Document, samples: list[tuple[Pair, list[Tried]]]) -> Costs:
    """A statement of toy may be many instructions, so beside another language it is lowered first."""
    is_lowered = before.language == "toy" and after.language != "toy"
    counted = Document.of(as_house_tac(before)) if is_lowered else before
    runs = [tried for _, each in samples for tried in each]
    old = (_steps(counted, samples) if is_lowered else None) or sum(tried.before.outcome.steps for tried in runs)
    new = sum(tried.after.outcome.steps for tried in runs if tried.after)
    optimized = Optimizer(counted).run().document
    same = {counted.source.text: old, after.source.text: new}.get(optimized.source.text)
    return Costs(len(runs), old, new, _steps(optimized, samples) if same is None else same, is_lowered)


def _steps(document: Document, samples: list[tuple[Pair, list[Tried]]]) -> int | None:
    total = 0
    for pair, runs in samples:
        if pair.function and pair.function not in document.program.functions:
            return None
        runner = pair.runner_for(document)
        for tried in runs:
            run = runner.run(Supply(tried.trial, plainest(pair)), 100 * tried.before.outcome.steps + 10_000)
            if run.outcome.fault:
                return None
            total += run.outcome.steps
    return total


def _left_undone(after: Document) -> list[Step]:
    """In the order in which they are made, since one may need another."""
    return list(Optimizer(after, explained=True).run().steps)
