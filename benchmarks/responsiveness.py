"""Hovers, bursts, opening, closing, memory and growth, on the real server; and two commands. Needs Linux's /proc.

python -m benchmarks.responsiveness [hovers] [burst] [opening] [closing] [memory] [growth] [commands]
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from benchmarks.shapes import SHAPES, Shape, generate
from benchmarks.typing_speed import Typist
from tests.helpers.wire import Wire

LANGUAGES = ("toy", "tac", "bril")


@contextmanager
def opened(shape: Shape, language: str = "toy") -> Iterator[Typist]:
    with tempfile.TemporaryDirectory() as folder, Wire() as wire:
        typist = Typist(wire.start(), folder, language, shape)
        settle(wire)
        yield typist


def processor_seconds(wire: Wire) -> float:
    fields = Path(f"/proc/{wire.process.pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / 100


def settle(wire: Wire) -> float:
    """Wait until the server is idle. Gives the processor time that it has used so far."""
    before = -1.0
    while (now := processor_seconds(wire)) != before:
        before = now
        time.sleep(0.3)
    return now


def megabytes(wire: Wire, field: str = "VmRSS") -> float:
    return int(Path(f"/proc/{wire.process.pid}/status").read_text().split(f"{field}:")[1].split()[0]) / 1024


def timed(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def hovers() -> None:
    def hover(offset: int) -> float:
        return 1000 * timed(typist.wire.at, "textDocument/hover", typist.uri, typist.line + offset, 0)

    for shape in SHAPES:
        with opened(shape) as typist:
            idle, busy = [hover(offset) for offset in range(-20, 20)], []
            for number in range(20):
                typist.edit()
                time.sleep(number * 0.03)
                busy.append(hover(1))
        print(
            f"hover, {shape.title}: analysed {median(idle):.1f} ms (worst {max(idle):.0f}); "
            f"while analysing {median(busy):.0f} ms (worst {max(busy):.0f})"
        )


def burst() -> None:
    def cost(keystrokes: int) -> float:
        before = settle(typist.wire)
        for _ in range(keystrokes):
            typist.edit()
        typist.await_result()
        return settle(typist.wire) - before

    for shape in SHAPES[1::2]:
        with opened(shape) as typist:
            one, many = (median(cost(count) for _ in range(3)) for count in (1, 200))
        print(f"burst, {shape.title}: one keystroke {one:.2f} s of processor time, 200 keystrokes {many:.2f} s")


def opening() -> None:
    def once(language: str) -> tuple[float, float, float]:
        with tempfile.TemporaryDirectory() as folder, Wire() as wire:
            typist = Typist(wire.start(), folder, language, SHAPES[2])
            advice = typist.opening + timed(wire.diagnostics, typist.uri)
            settle(wire)
            return typist.opening, advice, megabytes(wire, "VmHWM")

    for language in LANGUAGES:
        warnings, advice, peaks = zip(*(once(language) for _ in range(5)), strict=True)
        print(
            f"opening, {language}: warnings after {median(warnings):.1f} s, "
            f"advice after {median(advice):.1f} s (worst {max(advice):.1f}), {max(peaks):.0f} MB"
        )


def closing() -> None:
    """Hovers go on for longer than the server waits before it frees the closed files."""
    with opened(SHAPES[0]) as typist:
        wire, text = typist.wire, generate("toy", Shape("", 5, 95, 10))
        uris = [wire.open(f"untitled:{number}.toy", text) for number in range(99)]
        before = settle(wire)
        for uri in uris[:50]:
            wire.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
        waits, end = [], time.perf_counter() + 5
        while time.perf_counter() < end:
            waits.append(timed(wire.at, "textDocument/hover", typist.uri, typist.line, 0))
            time.sleep(0.1)
        work = settle(wire) - before
    print(f"closing 50 of 100 files: the slowest hover {max(waits):.2f} s, {work:.2f} s of processor time in all")


def memory() -> None:
    with opened(SHAPES[0]) as typist:
        sizes = []
        for number in range(1, 10_001):
            typist.edit()
            typist.await_result()
            sizes += [f"{megabytes(typist.wire):.0f}"] if number % 2_000 == 0 or number == 100 else []
    print(f"memory after 100 edits, then every 2,000: {', '.join(sizes)} MB")


def growth() -> None:
    pairs = [(Shape("", 20, 95, 10), SHAPES[2]), (Shape("", 1, 1_700, 200), SHAPES[3])]
    for shapes in pairs:
        costs = []
        for shape in shapes:
            with opened(shape) as typist:
                costs.append((typist.opening, typist.latency(5, 0.1)))
        opens, edits = (f"{large / small:.1f}" for small, large in zip(*costs, strict=True))
        print(f"growth, a tenth of {shapes[1].title} to all of it: opening × {opens}, an edit × {edits}")


def commands() -> None:
    def tacls(*words: str, text: str) -> float:
        command = [sys.executable, "-m", "tacls", *words, "-"]
        return timed(lambda: subprocess.run(command, input=text.encode(), stdout=subprocess.DEVNULL))

    for language in LANGUAGES:
        small, long = (generate(language, shape) for shape in (Shape("", 1, 40, 5), Shape("", 1, 2_000, 40)))
        check = median(tacls("check", "--language", language, text=small) for _ in range(9))
        opt = tacls("opt", "--language", language, text=long)
        print(f"{language}: check of a small file {check:.2f} s; opt of a 2,000-line function {opt:.1f} s")


if __name__ == "__main__":
    for measurement in (hovers, burst, opening, closing, memory, growth, commands):
        if measurement.__name__ in sys.argv or len(sys.argv) == 1:
            measurement()
