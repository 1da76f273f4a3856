"""The server on the extension's built-in Python, against the same on this one. Run `make vsix` first.

python -m benchmarks.built_in_python [--starts 9] [--edits 40] [--memory-edits 5000]
"""

import argparse
import tempfile
import time
from statistics import median

from benchmarks.responsiveness import megabytes
from benchmarks.shapes import SHAPES
from benchmarks.typing_speed import Typist
from tests.helpers.commands import PROJECT
from tests.helpers.wire import SERVE, Wire

WASM = ["node", str(PROJECT / "vscode-extension/dist/wasm-server.js"), "--stdio"]
PAUSE = 0.1  # seconds between a result and the next edit, as in typing_speed


def start_up(command: list[str], folder: str) -> float:
    start = time.perf_counter()
    with Wire(command) as wire:
        Typist(wire.start(), folder, "toy", SHAPES[0])
        return time.perf_counter() - start


def report(title: str, pairs: list[tuple[float, float]]) -> None:
    """The two take turns, so that a busy machine slows both."""
    native, wasm = (1000 * median(times) for times in zip(*pairs, strict=True))
    print(f"| {title} | {native:,.1f} ms | {wasm:,.1f} ms | {wasm / native:.2f} |", flush=True)


def memory(folder: str, edits: int) -> None:
    with Wire(WASM) as wire:
        typist = Typist(wire.start(), folder, "toy", SHAPES[0])
        for done in range(1, edits + 1):
            typist.edit()
            typist.await_result()
            if done % (edits // 10) == 0:
                print(f"After {done:,} edits: {megabytes(wire):.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=9)
    parser.add_argument("--edits", type=int, default=40)
    parser.add_argument("--memory-edits", type=int, default=5_000)
    options = parser.parse_args()
    print("| | Native | Built-in | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        starts = [(start_up(SERVE, folder), start_up(WASM, folder)) for _ in range(options.starts)]
        report("Launch to first diagnostics", starts)
        for language, shape in [("toy", SHAPES[0]), ("tac", SHAPES[0]), ("bril", SHAPES[0]), ("toy", SHAPES[1])]:
            with Wire(SERVE) as native, Wire(WASM) as wasm:
                one, other = (Typist(wire.start(), folder, language, shape) for wire in (native, wasm))
                pairs = [(one.latency(1, PAUSE), other.latency(1, PAUSE)) for _ in range(options.edits)]
            report(f"An edit in {language}, {shape.title}", pairs)
        memory(folder, options.memory_edits)


if __name__ == "__main__":
    main()
