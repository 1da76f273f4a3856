"""How many instructions each program executes, and what `tacls opt` would still do."""

from typing import NamedTuple

from tacls.compare.drawing import plainest
from tacls.compare.running.pair import Pair, Tried
from tacls.compare.running.trial import Supply
from tacls.read.document import Document
from tacls.transform.optimizer.drafts import Step
from tacls.transform.optimizer.pipeline import Optimizer
from tacls.transform.to_tac import as_house_tac


class Costs(NamedTuple):
    runs: int
    before: int
    after: int
    optimized: int | None  # None if what `opt` gives does not run as BEFORE does
    is_lowered: bool  # BEFORE is counted as `tacls lower` writes it


def costs_of(before: Document, after: Document, samples: list[tuple[Pair, list[Tried]]]) -> Costs:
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


def left_undone(after: Document) -> list[Step]:
    """In the order in which they are made, since one may need another."""
    return list(Optimizer(after, explained=True).run().steps)
