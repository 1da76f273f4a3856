"""A difference as plain data: the input, what each program does with it, and the lines behind that."""

import json
import shlex

from tacls.compare.running.declarations import unset_arrays
from tacls.compare.running.differences import Difference
from tacls.compare.running.origins import lines_behind
from tacls.compare.running.pair import Pair, Tried
from tacls.compare.running.runner import Run, Runner
from tacls.compare.running.trial import ARGUMENT, LINE, RETURNED, STREAMS, Supply, texts_at
from tacls.present.sets import Data
from tacls.represent.interpreter.given import name_and_cell, settable_names
from tacls.support.audience import worded

_WIDTH = 60  # characters of a line of output that a message shows


def difference_data(pair: Pair, tried: Tried, names: tuple[str, str]) -> Data:
    difference, trial = tried.difference, tried.trial
    assert difference and tried.after
    values = {**pair.setting.fixed, **{item.place: item.text for item in trial if item.place not in STREAMS}}
    count = pair.setting.calls
    calls = f"{pair.function} is called {count} times in a row, with the same arguments. " if count > 1 else ""
    data: Data = {
        "kind": difference.kind,
        "message": calls + _message(difference, tried),
        "function": pair.function,
        "output_line": difference.position if difference.kind == "output" else None,
        "input": {
            "arguments": texts_at(trial, ARGUMENT),
            "stdin": "".join(line + "\n" for line in texts_at(trial, LINE)),
            "set": values,
            "returned": texts_at(trial, RETURNED),
        },
    }
    sides = (
        ("before", pair.before, tried.before, difference.before),
        ("after", pair.after, tried.after, difference.after),
    )
    for number, (side, runner, run, value) in enumerate(sides):
        supply, document = Supply(trial, lambda place, type: None), pair.documents[number]
        line, lines = lines_behind(document, runner, supply, run, difference, difference.offsets[number])
        data[side] = {
            "value": value,
            "line": None if line is None else line + 1,
            "lines": [each + 1 for each in lines],
            "command": _command(pair, runner, run, tried, values, names[number]),
        }
    return data


def _quoted(line: str | None, other: str | None) -> str:
    """Around the first character that differs. The line break is shown only if nothing else tells the two apart."""
    if line is None:
        return "missing"
    if line.rstrip("\n") != (other or "\0").rstrip("\n"):
        line = line.rstrip("\n")
    first = next((at for at, (a, b) in enumerate(zip(line, other or "", strict=False)) if a != b), len(other or ""))
    start = max(min(first - _WIDTH // 2, len(line) - _WIDTH), 0)
    shown = "…" * bool(start) + line[start : start + _WIDTH] + "…" * (len(line) > start + _WIDTH)
    return json.dumps(shown, ensure_ascii=False)


def _message(difference: Difference, tried: Tried) -> str:
    kind, old, new, name, position, _ = difference
    if kind == "output":
        return f"Line {position:,} of the output is {_quoted(old, new)} in BEFORE, and {_quoted(new, old)} in AFTER."
    if kind == "fault":
        return f"BEFORE ends normally, but AFTER stops: {(new or '').partition('; give it')[0]}."
    if kind == "endless":
        ends, loops = ("BEFORE", "AFTER") if old else ("AFTER", "BEFORE")
        return f"{ends} ends, but {loops} comes back to the same place with the same values, so it never does."
    if kind == "unfinished":
        assert tried.after
        steps = f"BEFORE ends after {tried.before.outcome.steps:,} steps, but AFTER had not ended"
        if tried.after.outcome.fault_kind is RecursionError:
            return f"{steps} when it was stopped: {new}."
        return f"{steps} after {tried.after.outcome.steps:,}. " + worded(
            "If it is only slow, raise --max-steps.", "It may only be slow."
        )
    if kind == "input":
        return f"BEFORE reads {old} of the input, and AFTER reads {new}."
    if kind == "exit":
        return f"BEFORE leaves the code by a jump to {old}, and AFTER by a jump to {new}."
    if kind == "leak":
        return f"At the end, the memory of {name} is {old} in BEFORE, and {new} in AFTER."
    if kind == "result":
        return f"The result is {old} in BEFORE, and {new or 'missing'} in AFTER."
    subject = name if kind == "variable" else f"{name}[{position}]"
    return f"At the end, {subject} is {old} in BEFORE, and {'not assigned' if new is None else new} in AFTER."


def _command(pair: Pair, runner: Runner, run: Run, tried: Tried, values: dict[str, str], file: str) -> str | None:
    """For a POSIX shell. None where `tacls run` cannot make the same run."""
    program = runner.interface.program
    if program.start != runner.interface.start or tried.before.machine.stood_in or pair.setting.calls > 1:
        return None
    if runner.program.context.semantics != program.context.semantics:
        return None
    if any(name_and_cell(target)[0] in pair.shared.made_up for target in values):
        return None
    has_unset_arrays = any(unset_arrays(each, pair.interface.program) for each in program.functions.values())
    if run.outcome.fault and not run.overran and has_unset_arrays:
        return None
    words, count = texts_at(tried.trial, ARGUMENT, LINE), len(runner.argument_names)
    arguments, lines = words[:count], words[count:]
    if not runner.interface.arguments or any(word.startswith("&") for word in arguments):
        values, arguments = values | dict(zip(runner.argument_names, arguments, strict=False)), []
    known = settable_names(program)
    command = ["tacls", "run", f"./{file}" if file.startswith("-") else file]
    # Naming a cell makes a variable point to its own array, so the variables come last.
    for target in sorted(values, key=lambda target: name_and_cell(target)[1] is None):
        command += ["--set", f"{target}={values[target]}"] if name_and_cell(target)[0] in known else []
    command += ["--result"] * (tried.difference is not None and tried.difference.kind == "result")
    if run.overran and tried.difference and tried.difference.kind == "output":
        command += ["--max-steps", str(run.outcome.steps)]
    tries_to_read = runner.interface.sees_the_end or "scanf" in runner.interface.library_calls or run.ran_out_of_input
    source = shlex.join(["printf", r"%s\n", *lines]) + " | " if lines else "true | " * tries_to_read
    return source + shlex.join(command + ["--", *arguments] * bool(arguments))
