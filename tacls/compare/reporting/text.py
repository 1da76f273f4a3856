"""A comparison, and that of two folders, for people to read."""

from collections import Counter
from statistics import geometric_mean

from tacls.present.escaping import printable
from tacls.present.sets import Data
from tacls.present.tables import Row, Table
from tacls.read.document import Document
from tacls.support.audience import worded
from tacls.support.words import consecutive, from_to, listed, plural, shortened

_MOST_STEPS = 10
_MOST_INPUTS = 40


def described_input(given: Data) -> str:
    lines = given["stdin"].removesuffix("\n").split("\n") if given["stdin"] else []
    words = [line if len(line.split()) == 1 else f'"{line}"' for line in lines]
    parts = {
        "arguments ": " ".join(given["arguments"]),
        "": ", ".join(f"{name}={value}" for name, value in given["set"].items()),
        "input ": " ".join(words[:_MOST_INPUTS]) + " …" * (len(words) > _MOST_INPUTS),
        "undefined functions return ": " ".join(given["returned"]),
    }
    shown = {label: text for label, text in parts.items() if text}
    return "; ".join(label * (list(shown) != ["input "]) + text for label, text in shown.items()) or "none"


def comparison_text(data: Data, before: Document, after: Document) -> str:
    paragraphs = [[f"{data['verdict']}: {data['summary']}"]]
    if difference := data["difference"]:
        where = f" to {difference['function']}" if difference["function"] else ""
        paragraphs[0].append(f"Smallest input found{where}: {described_input(difference['input'])}")
        paragraphs += [_side(data, "before", before), _side(data, "after", after)]
    elif data["compared"]:
        if data["assumptions"]:
            paragraphs[0] += ["The proof assumes:", *(f"  - {each}" for each in data["assumptions"])]
        paragraphs += [_unreached(data), _counts(data["instructions"]), _left_undone(data)]
    paragraphs.append([note for note in data["notes"] if note not in data["assumptions"]])
    return "\n".join("".join(printable(line) + "\n" for line in lines) for lines in paragraphs if lines)


def with_words(data: Data, before: Document, after: Document) -> Data:
    """For an editor, which lays the report out itself. `measures` are its paragraphs on programs that agree."""
    agree = data["compared"] and not data["difference"]
    measures = {"reached": _unreached(data), "counts": _counts(data["instructions"]), "left_undone": _left_undone(data)}
    return data | {
        "text": comparison_text(data, before, after),
        "input": data["difference"] and described_input(data["difference"]["input"]),
        "measures": {name: "\n".join(map(printable, lines)) for name, lines in measures.items()} if agree else None,
    }


def _side(data: Data, side: str, document: Document) -> list[str]:
    """No line is left out, since any of them may be the faulty one."""
    found, lines = data["difference"][side], document.source.lines
    last = found["line"]
    width = len(str(max(found["lines"], default=0)))
    shown = [
        f"{'>' if at == last else ' '} {at:>{width}}  {shortened(lines[at - 1].strip().expandtabs(1), 100)}"
        for at in found["lines"]
    ]
    command = [f"  To repeat it: {found['command']}"] if found["command"] else []
    return [f"{side.upper()}, {data[side]}:", *(shown or ["  No line has a part in it."]), *command]


def _unreached(data: Data) -> list[str]:
    stretches = {side: [from_to(*run) for run in consecutive(lines)] for side, lines in data["unreached"].items()}
    lines = [
        f"Lines of {side.upper()} that no run reached: {listed(each, 20)}" for side, each in stretches.items() if each
    ]
    return lines or ["Every line of both programs was reached."]


def _counts(counts: Data | None) -> list[str]:
    if not counts:
        return []
    lines = [f"Instructions executed in {plural(counts['runs'], 'run')}{', with BEFORE as TAC' * counts['lowered']}:"]
    width = len(format(max(counts["before"], counts["after"]), ","))
    for label, key in (("BEFORE", "before"), ("AFTER", "after"), (worded("tacls opt", "tacls"), "opt")):
        if counts[key] is not None:
            ratio = f"  {counts[key] / counts['before']:.3f}" if counts["before"] and key != "before" else ""
            lines.append(f"  {label:<9}  {counts[key]:>{width},}{ratio}")
    return lines


def _left_undone(data: Data) -> list[str]:
    steps = data["left_undone"]
    if not steps:
        return [f"{worded('tacls opt', 'tacls')} finds nothing more to do in AFTER."]
    by_pass = ", ".join(f"{name} {count:,}" for name, count in Counter(step["pass"] for step in steps).most_common())
    lines = [f"  {step['place']}: [{step['pass']}] {step['title']}: {step['reason']}" for step in steps[:_MOST_STEPS]]
    if len(steps) > _MOST_STEPS:
        lines.append(f"  and {len(steps) - _MOST_STEPS:,} more" + worded("; tacls opt --explain lists them"))
    return [f"Left undone in AFTER ({by_pass}):", *lines]


def _ratio(pair: Data, key: str) -> float | None:
    """A program that executes nothing counts as one instruction, since a mean of ratios cannot take a zero."""
    counts = pair.get("instructions")
    return max(counts[key], 1) / max(counts["before"], 1) if counts and counts[key] is not None else None


def mean_ratios(pairs: list[Data]) -> Data:
    ratios = {key: [ratio for pair in pairs if (ratio := _ratio(pair, key))] for key in ("after", "opt")}
    return {"pairs": len(ratios["after"])} | {
        key: geometric_mean(each) if each else None for key, each in ratios.items()
    }


def _outcome(pair: Data) -> str:
    return str(pair["verdict"]) if pair["compared"] or pair["verdict"] == "error" else "not compared"


def _assumed(pairs: list[Data]) -> list[str]:
    """Each assumption once, with the proofs that rest on it."""
    proofs: dict[str, list[str]] = {}
    for pair in pairs:
        for assumption in pair["assumptions"]:
            proofs.setdefault(assumption, []).append(pair["name"])
    count = sum(bool(pair["assumptions"]) for pair in pairs)
    return [
        f"Assumed for {'every proof' if len(names) == count else listed(names)}: {assumption}"
        for assumption, names in proofs.items()
    ]


def folder_table(pairs: list[Data], means: Data) -> Table:
    def shown(ratio: float | None) -> str:
        return "" if ratio is None else f"{ratio:.3f}"

    rows: list[Row] = [
        [pair["name"], _outcome(pair), f"{pair['runs']:,}", *(shown(_ratio(pair, key)) for key in ("after", "opt"))]
        for pair in pairs
    ]
    notes = [
        f"{pair['name']}: {pair['summary']} Input: {described_input(pair['difference']['input'])}"
        for pair in pairs
        if pair["difference"]
    ]
    notes += [f"{pair['name']}: {pair['summary']}" for pair in pairs if not pair["compared"]]
    notes += _assumed(pairs)
    if means["pairs"]:
        mean = f"Geometric mean over {plural(means['pairs'], 'pair')} with no difference"
        notes.append(f"{mean}: AFTER {shown(means['after'])}, tacls opt {shown(means['opt'])}.")
    verdicts = ", ".join(f"{count:,} {name}" for name, count in Counter(map(_outcome, pairs)).most_common())
    headers = ["File", "Verdict", "Runs", "AFTER / BEFORE", "opt / BEFORE"]
    return Table(f"Compared {plural(len(pairs), 'pair')}: {verdicts}", headers, rows, notes)
