"""What follows an edit: errors and warnings are published first, and then the costlier advice."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TypeVar

from tacls.diagnose.checking import Diagnostic, notice
from tacls.diagnose.settings import Settings
from tacls.present.hover.markdown import prepare
from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.source import Source, Span
from tacls.serve.buffers import Buffer, Snapshot
from tacls.serve.publishing.encoding import Encoder, as_json, publish
from tacls.serve.publishing.selection import EarlierAdvice, Selection, Shown
from tacls.serve.server import Server
from tacls.serve.workers import Lane
from tacls.support.errors import TaclsError
from tacls.support.faults import log_fault

_SHORTEST_WAIT = 0.003  # seconds
_LONGEST_WAIT = 0.15
_MOST_VERSIONS = 3
T = TypeVar("T")
_HOVERS_BEFORE_ADVICE = 2  # with at most this many functions changed, their hovers are quick and are wanted sooner


class Schedule:
    """At most one analysis runs. It starts at once, unless edits come faster than their results."""

    def __init__(self, analyse: Callable[[], Awaitable[None]]) -> None:
        self._analyse = analyse
        self._task: asyncio.Future[None] | None = None
        self._is_behind = False  # an edit has had no result yet
        self._started = 0.0
        self._cost = 0.0  # seconds that the last warnings took

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    def restart(self) -> None:
        self.stop()
        wait = min(_SHORTEST_WAIT + self._cost / 2, _LONGEST_WAIT) if self._is_behind else 0
        self._is_behind = True
        self._task = asyncio.ensure_future(self._after(wait))

    async def _after(self, wait: float) -> None:
        if wait:
            await asyncio.sleep(wait)
        self._started = time.perf_counter()
        await self._analyse()

    def caught_up(self) -> None:
        """The editor has its first result for the last edit."""
        self._is_behind = False
        self._cost = time.perf_counter() - self._started

    async def pause(self) -> None:
        """The next keystroke is likeliest just after a result, and would have to wait for whatever is running."""
        await asyncio.sleep(min(self._cost / 2, _LONGEST_WAIT))


class Publisher:
    """Each `await` is a point at which the next edit stops the work on this one.

    Old versions of the buffer are released at moments when no keystroke has to wait for that.
    """

    def __init__(self, server: Server, buffer: Buffer) -> None:
        self._server = server
        self._buffer = buffer
        self.schedule = Schedule(self._analyse)
        self._advice: EarlierAdvice | None = None
        self._seen: Source | None = None
        self._focus = 0  # the line that was edited last

    async def _analyse(self) -> None:
        settings = self._server.settings(self._buffer)
        self._buffer.use(settings)
        for problem in settings.problems:
            self._server.tell_once(problem)
        snapshot, is_opening = self._buffer.current, self._advice is None
        self._follow_the_edit(snapshot)
        self._announce_language(snapshot)
        try:
            await self._publish_in_steps(snapshot, settings)
        except TaclsError as error:
            self._give_up(snapshot, notice(f"Not analysed: {error}", Span(0, 0, 0, 0), settings))
        except Exception:
            log_fault(f"analysing {snapshot.uri}")
            self._server.report_fault()
            self._give_up(snapshot, [])
        self._server.collector.after_work(grew_for_good=is_opening)

    def _follow_the_edit(self, snapshot: Snapshot) -> None:
        if self._seen and self._seen is not snapshot.source:
            self._focus = changed_stretch(self._seen.lines, snapshot.source.lines).start
        self._seen = snapshot.source

    def _announce_language(self, snapshot: Snapshot) -> None:
        """So that the editor's colours and commands go with the analysis."""
        if snapshot.language != self._buffer.language_of_editor and self._server.options.get("switchesLanguage"):
            self._buffer.language_of_editor = snapshot.language
            change = {"uri": snapshot.uri, "version": snapshot.version, "language": snapshot.language}
            self._server.protocol.notify("tacls/language", change)

    async def _publish_in_steps(self, snapshot: Snapshot, settings: Settings) -> None:
        selection = Selection(snapshot, settings, Encoder(self._server, snapshot), self._focus)
        is_complete = await self._publish(snapshot, lambda: selection.first(self._advice))
        self.schedule.caught_up()
        # Steady typing cancels every later step, so here old versions are freed in a way that is not cancelled.
        if self._buffer.versions_held > _MOST_VERSIONS:
            self._server.workers.start(Lane.ANALYSIS, self._buffer.release)
        self._server.collector.after_work(grew_for_good=self._advice is None)
        if not is_complete:
            await self.schedule.pause()
            await self._work(self._buffer.release)
            if len(selection.waiting) <= _HOVERS_BEFORE_ADVICE:
                await self._work(lambda: self._prepare_hovers(snapshot, settings))
            await self._publish(snapshot, selection.complete)
        await self._work(lambda: self._prepare_hovers(snapshot, settings))
        await self._work(self._buffer.release)

    async def _publish(self, snapshot: Snapshot, select: Callable[[], Shown]) -> bool:
        """Gives whether all of the advice was in it."""
        shown = await self._work(select)
        publish(self._server, snapshot, shown.items)
        self._advice = shown.advice or self._advice
        return shown.advice is not None

    async def _work(self, work: Callable[[], T]) -> T:
        return await self._server.workers.run(Lane.ANALYSIS, work)

    def _give_up(self, snapshot: Snapshot, diagnostics: list[Diagnostic]) -> None:
        publish(self._server, snapshot, as_json(self._server, snapshot, diagnostics))
        self.schedule.caught_up()

    def _prepare_hovers(self, snapshot: Snapshot, settings: Settings) -> None:
        document = snapshot.document
        for unit in sorted(document.units, key=lambda unit: abs(unit.line - self._focus)):
            with suppress(Exception):  # the hover itself reports an analysis that fails
                document.taught_flow(unit).get(prepare, settings.hover_analyses)
        self._buffer.prepared = snapshot
