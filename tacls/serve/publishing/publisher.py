"""Reanalyses a buffer after each edit: errors and warnings first, then the costlier advice."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

from tacls.diagnose.catalog import ADVICE, WARNINGS
from tacls.diagnose.checking import Diagnostic, errors, is_known, notice, of_rules, of_unit
from tacls.diagnose.settings import Settings
from tacls.present.hover.markdown import prepare
from tacls.represent.ir.program import Problem, Unit
from tacls.represent.text.diffing import first_difference, line_map
from tacls.represent.text.source import Source, Span
from tacls.serve.buffers import Buffer, Snapshot
from tacls.serve.publishing.encoding import as_json, capped, publish
from tacls.serve.server import Server, in_thread
from tacls.support.errors import TaclsError
from tacls.support.faults import log_fault

T = TypeVar("T")

_THREAD = ThreadPoolExecutor(1, "analysis")
_ALL_AT_ONCE = 60  # instructions whose advice costs too little to publish twice
_ALL_AT_ONCE_ON_OPENING = 400
_MOST_VERSIONS = 3
_LONGEST_WAIT = 0.15  # seconds


class Publisher:
    def __init__(self, server: Server, buffer: Buffer) -> None:
        self._server = server
        self._buffer = buffer
        self.settings = Settings()  # those of the last analysis
        self._task: asyncio.Future[None] | None = None
        self._cost = 0.0  # seconds that the last warnings took
        self._is_behind = False
        self._seen: Source | None = None
        self._converted: dict[Diagnostic, str] = {}
        self._focus = 0  # the line that was edited last
        self._advice: tuple[Source, list[Diagnostic]] | None = None  # the last that was complete

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    def restart(self) -> None:
        """An edit is analysed at once, unless edits come faster than their results: then wait for more."""
        self.stop()
        wait = min(0.003 + self._cost / 2, _LONGEST_WAIT) if self._is_behind else 0
        self._is_behind = True
        self._task = asyncio.ensure_future(self._run(wait))

    async def _run(self, wait: float) -> None:
        if wait:
            await asyncio.sleep(wait)
        self.settings = settings = self._server.settings(self._buffer)
        self._buffer.learn(settings.lessons)
        snapshot = self._buffer.current
        opening = self._advice is None
        for problem in settings.problems:
            self._server.tell_once(problem)
        try:
            await self._analyse(snapshot, settings)
        except TaclsError as error:
            self._send(
                snapshot, as_json(self._server, snapshot, notice(f"Not analysed: {error}", Span(0, 0, 0, 0), settings))
            )
        except Exception:
            log_fault(f"analysing {snapshot.uri}")
            self._server.report_fault()
            self._send(snapshot, [])
        self._server.collector.after_work(grew_for_good=opening)

    async def _analyse(self, snapshot: Snapshot, settings: Settings) -> None:
        start = time.perf_counter()
        if self._seen and self._seen is not snapshot.source:
            self._focus = first_difference(self._seen.lines, snapshot.source.lines)
        self._seen = snapshot.source
        items, warnings, waiting = await _working(lambda: self._first(snapshot, settings))
        self._send(snapshot, items)
        self._cost = time.perf_counter() - start
        if self._buffer.versions_held > _MOST_VERSIONS:  # steady typing cancels all that follows
            _THREAD.submit(self._buffer.release)
        self._server.collector.after_work(grew_for_good=self._advice is None)
        if waiting:
            # The next keystroke is likeliest right now, and would have to wait for whatever is running.
            await asyncio.sleep(min(self._cost / 2, _LONGEST_WAIT))
            await _working(self._buffer.release)
            if len(waiting) <= 2:
                await _working(lambda: self._prepare_hovers(snapshot, settings))
            self._send(snapshot, await _working(lambda: self._complete(snapshot, warnings, settings)))
        await _working(lambda: self._prepare_hovers(snapshot, settings))
        await _working(self._buffer.release)

    def _send(self, snapshot: Snapshot, items: list[str]) -> None:
        self._is_behind = False
        publish(self._server, snapshot, items)

    def _first(self, snapshot: Snapshot, settings: Settings) -> tuple[list[str], list[Diagnostic], list[Unit]]:
        """What to publish now, the warnings in it, and the functions whose advice is still to come."""
        document = snapshot.document
        warnings = errors(document, settings) + of_rules(document, WARNINGS, settings)
        waiting = [unit for unit in document.units if not is_known(document, unit, ADVICE, settings)]
        most = _ALL_AT_ONCE if self._advice else _ALL_AT_ONCE_ON_OPENING
        if sum(len(unit.function.instrs) for unit in waiting) <= most:
            return self._complete(snapshot, warnings, settings), warnings, []
        shown = warnings + self._carried(snapshot, waiting)
        shown += [
            each
            for unit in set(document.units).difference(waiting)
            for each in of_unit(document, unit, ADVICE, settings)
        ]
        return self._as_json(snapshot, capped(shown, self._focus, settings)), warnings, waiting

    def _complete(self, snapshot: Snapshot, warnings: list[Diagnostic], settings: Settings) -> list[str]:
        advice = of_rules(snapshot.document, ADVICE, settings)
        shown = capped(warnings + advice, self._focus, settings)
        items, is_advice = self._as_json(snapshot, shown), {id(each) for each in advice}
        # Kept without their causes, whose analyses will be released.
        self._advice = snapshot.source, [each.detached() for each in shown if id(each) in is_advice]
        return items

    def _as_json(self, snapshot: Snapshot, shown: list[Diagnostic]) -> list[str]:
        """Those of a function that has neither changed nor moved are converted only once."""
        is_ascii = all(map(str.isascii, snapshot.source.lines))  # or a comment could shift the client's columns
        known = self._converted if is_ascii else {}
        new = [each for each in shown if each not in known or each.unit is None]
        known = known | dict(zip(new, as_json(self._server, snapshot, new), strict=True))
        self._converted = {each: known[each] for each in shown} if is_ascii else {}
        return [known[each] for each in shown]

    def _carried(self, snapshot: Snapshot, waiting: list[Unit]) -> list[Diagnostic]:
        """The last advice in these functions, moved with the text, so that it does not flicker."""
        if not self._advice:
            return []
        (old, advice), new = self._advice, snapshot.source
        line_now, carried = line_map(old.lines, new.lines), []

        def moved(span: Span) -> Span | None:
            line = line_now(span.line)
            if line is None or line + span.end_line - span.line >= len(new.lines):
                return None
            now = span if line == span.line else span.shifted(line - span.line)
            unchanged = new.lines[line] is old.lines[span.line] or new.slice(now) == old.slice(span)
            return now if unchanged else None

        names = {unit.function.name for unit in waiting}
        for each in advice:
            if each.function in names and (span := moved(each.span)):
                related = tuple((now, text) for was, text in each.related if (now := moved(was)))
                carried.append(each._replace(span=span, cause=Problem(each.code, span, each.message, related=related)))
        return carried

    def _prepare_hovers(self, snapshot: Snapshot, settings: Settings) -> None:
        document = snapshot.document
        for unit in sorted(document.units, key=lambda unit: abs(unit.line - self._focus)):
            with suppress(Exception):  # the hover itself reports an analysis that fails
                document.flow(unit).get(prepare, settings.hover_analyses)
        self._buffer.prepared = snapshot


async def _working(work: Callable[[], T]) -> T:
    return await in_thread(_THREAD, work)
