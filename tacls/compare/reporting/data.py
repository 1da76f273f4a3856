"""A comparison as plain data: what `compare --format json` prints, and what its text is made from."""

from collections import Counter

from tacls.compare.comparison import DIFFERS, PROVED, Comparison, has_z3
from tacls.compare.costs import costs_of, left_undone
from tacls.compare.reporting.difference import difference_data
from tacls.present.sets import Data
from tacls.read.document import Document
from tacls.support.words import listed, plural

WITHOUT_Z3 = (
    "With the extra tacls[prove], which installs z3, the command also solves for inputs that reach rare branches, "
    "and proves integer programs without loops equal."
)


def comparison_data(comparison: Comparison, names: tuple[str, str], with_costs: bool = True) -> Data:
    last, obstacles = comparison.parts[-1], sum((part.search.obstacles for part in comparison.parts), Counter[str]())
    bounds = [part.proof and part.proof.bound for part in comparison.parts if part.verdict != PROVED]
    has_bound = bounds and all(bounds) and comparison.verdict != DIFFERS and not comparison.missing_functions
    data: Data = {
        "before": names[0],
        "after": names[1],
        "verdict": comparison.verdict,
        "summary": "",
        "runs": comparison.runs,
        "skipped": [{"reason": reason, "runs": count} for reason, count in obstacles.most_common()],
        "z3": any(part.proof for part in comparison.parts),
        "bound": min(filter(None, bounds)) if has_bound and comparison.runs else None,
        "difference": last.search.found and difference_data(last.pair, last.search.found, names),
        "unreached": {
            "before": _unreached(comparison, comparison.before, "before"),
            "after": _unreached(comparison, comparison.after, "after"),
        },
        "instructions": None,
        "left_undone": [],
    }
    data["summary"], data["notes"] = _summary(comparison, data), _notes(comparison, data)
    if with_costs and comparison.verdict != DIFFERS:
        data |= _costs(comparison)
    return data


def _unreached(comparison: Comparison, document: Document, side: str) -> list[int]:
    """The lines on which no run that counts has executed a statement."""
    missed = set.intersection(*(set(getattr(part.pair, side).coverage.missed()) for part in comparison.parts))
    lines: dict[int, bool] = {}
    for unit in document.units:
        flow = document.flow(unit)
        for index, instr in enumerate(flow.instrs):
            if instr.is_statement and instr.weight:
                is_missed, line = (
                    (unit.function.name, flow.graph.block_of[index], None) in missed,
                    unit.span(index).line,
                )
                lines[line + 1] = is_missed and lines.get(line + 1, True)
    return sorted(line for line, is_missed in lines.items() if is_missed)


def _summary(comparison: Comparison, data: Data) -> str:
    if data["difference"]:
        return str(data["difference"]["message"])
    if all(part.search.takes_no_input for part in comparison.parts) and data["verdict"] == PROVED:
        return "The programs take no input, so one run shows all that they do. They do the same."
    if data["verdict"] == PROVED:
        return "z3 has shown that AFTER does what BEFORE does, for all integer inputs on which BEFORE has no fault."
    if not data["runs"]:
        return "Nothing was compared, since no run counted."
    return f"No difference was found in {plural(data['runs'], 'run')}. That is not a proof."


def _notes(comparison: Comparison, data: Data) -> list[str]:
    parts, first, options = comparison.parts, comparison.parts[0].pair, comparison.options
    notes = [f"Every run has {listed([f'{name}={text}' for name, text in options.fixed.items()])}."] * bool(
        options.fixed
    )
    if alone := [part.pair.function for part in parts if part.pair.function]:
        notes.append(f"These functions were run on their own: {listed(alone, 8)}.")
    if comparison.missing_functions:
        notes.append(f"AFTER lacks {listed(comparison.missing_functions, 8)}, so that is not compared.")
    if undefined := sorted({name for part in parts for name in part.search.stood_in}):
        calls = f"Nothing defines {listed(undefined, 8)}."
        notes.append(f"{calls} Such a call counts as a line of output, and what it returns as input.")
    old, new = (runner.program.context.semantics.bits for runner in (first.before, first.after))
    if first.after.program is not comparison.after.program:
        notes.append(f"AFTER does not say how wide its integers are, so it was run with BEFORE's {old} bits.")
    elif old != new:
        notes.append(f"Integers have {old} bits in BEFORE and {new} in AFTER, so they overflow at different sizes.")
    if first.contract.by_words:
        notes.append("The languages differ, so the outputs were compared word by word.")
    if data["verdict"] != DIFFERS:
        notes += _what_is_not_shown(comparison, data)
    return notes


def _what_is_not_shown(comparison: Comparison, data: Data) -> list[str]:
    parts, notes = comparison.parts, []
    if comparison.options.inputs or comparison.options.arguments:
        failed = dict.fromkeys(tried.obstacle for part in parts for tried in part.given_runs if tried.obstacle)
        notes += [f"An input that you gave did not count, since {obstacle}." for obstacle in failed]
    if skipped := data["skipped"]:
        count = plural(sum(each["runs"] for each in skipped), "run")
        notes.append(
            f"{count} did not count. In {skipped[0]['runs']:,}, {skipped[0]['reason'].partition('; give it')[0]}."
        )
    if data["runs"] and not any(part.shows_anything for part in parts):
        notes.append("BEFORE printed nothing and has no results, so only faults and input could differ.")
    reasons = [part.proof.reason for part in parts if part.proof and part.verdict != PROVED and part.proof.reason]
    if data["bound"]:
        times = plural(data["bound"], "time")
        notes.append(
            f"z3 has ruled out a difference in all runs in which no loop or recursion repeats more than {times}."
        )
    elif reasons and data["runs"]:
        notes.append(f"z3 proved nothing, since {reasons[0]}.")
    if data["verdict"] != PROVED and comparison.options.may_prove and not has_z3():
        notes.append(WITHOUT_Z3)
    return notes


def _costs(comparison: Comparison) -> Data:
    samples = [(part.pair, part.counted_runs) for part in comparison.parts]
    costs, program = (
        comparison.runs and costs_of(comparison.before, comparison.after, samples),
        comparison.after.program,
    )
    counts = costs and {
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
        for step in left_undone(comparison.after)
    ]
    return {"instructions": counts or None, "left_undone": steps}
