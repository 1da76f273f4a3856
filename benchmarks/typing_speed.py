"""From `didChange` to the published warning that the edit causes, for tacls and for clangd on the same text.

python -m benchmarks.typing_speed [--edits 15] [--shapes 0,1,2,3] [--clangd clangd-16]
"""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.shapes import MARK, SHAPES, Shape, generate
from tests.helpers.wire import SERVE, Wire, span

FLAGS = ["-xc", "-Wall", "-Wunreachable-code", "-Wconditional-uninitialized"]


class Typist:
    """Keeps changing one operand of the marked statement, between a parameter and an unassigned variable."""

    def __init__(self, wire: Wire, folder: str, language: str, shape: Shape, suffix: str = "") -> None:
        self.wire, self.text = wire, generate(language, shape)
        self.line = self.text.split("\n").index(MARK[language])
        self.column = MARK[language].replace(",", " ").index(" n ") + 1
        self.uri = Path(folder, f"program.{suffix or language}").as_uri()
        self.warns, self.edits = False, 0
        start = time.perf_counter()
        wire.open(self.uri, self.text)
        wire.diagnostics(self.uri)
        self.opening = time.perf_counter() - start

    def edit(self) -> None:
        self.warns, self.edits = not self.warns, self.edits + 1
        # The comment makes each version new, so that no cache can have seen it.
        rest = (
            self.text.split("\n")[self.line][self.column + 1 :]
            + f" {'//' if self.uri.endswith(('.c', '.toy')) else '#'} edit {self.edits}"
        )
        self.wire.change(self.uri, span(self.line, self.column, self.line + 1, 0), "nu"[self.warns] + rest + "\n")

    def await_result(self) -> None:
        def is_current(found: list[dict]) -> bool:

            return any("uninitialized" in str(each.get("code")) for each in found) == self.warns

        self.wire.diagnostics(self.uri, is_current, remember=False)

    def latency(self, edits: int, pause: float) -> float:
        times = []
        for _ in range(2 * edits):
            time.sleep(pause)
            start = time.perf_counter()
            self.edit()
            self.await_result()
            times += [time.perf_counter() - start] * self.warns
        return median(times)


def measure(command: list[str], language: str, shape: Shape, options: argparse.Namespace) -> float:
    with tempfile.TemporaryDirectory() as folder, Wire(command) as wire:
        is_tacls = command is SERVE
        wire.start(initializationOptions={} if is_tacls else {"fallbackFlags": FLAGS})
        typist = Typist(wire, folder, language, shape, "" if is_tacls else "c")
        return 1000 * typist.latency(options.edits, options.pause)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=15)
    parser.add_argument("--pause", type=float, default=0.1, help="seconds between a result and the next edit")
    parser.add_argument("--shapes", default="0,1,2,3")
    parser.add_argument("--clangd", default="clangd-16")
    options = parser.parse_args()
    print("| Program | clangd | toy | toy / clangd | TAC | Bril |\n|---|--:|--:|--:|--:|--:|")
    for shape in (SHAPES[int(number)] for number in options.shapes.split(",")):
        peer = measure([options.clangd, "--background-index=false", "--log=error"], "toy", shape, options)
        toy, tac, bril = (measure(SERVE, language, shape, options) for language in ("toy", "tac", "bril"))
        print(
            f"| {shape.title} | {peer:.0f} ms | {toy:.0f} ms | {toy / peer:.2f} | {tac:.0f} ms | {bril:.0f} ms |",
            flush=True,
        )


if __name__ == "__main__":
    main()
