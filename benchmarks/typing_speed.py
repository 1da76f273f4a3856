"""From `didChange` to the published warning that the edit causes, for tacls and for clangd on the same text.

python -m benchmarks.typing_speed [--edits 15] [--shapes 0,1,2,3] [--languages toy,pointers] [--clangd clangd-16]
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
        self.wire, self.mark, text = wire, MARK[language], generate(language, shape)
        self.line = text.split("\n").index(self.mark)
        self.column = self.mark.replace(",", " ").index(" n ") + 1
        self.uri = Path(folder, f"program.{suffix or language}").as_uri()
        self.warns, self.edits = False, 0
        start = time.perf_counter()
        wire.open(self.uri, text)
        wire.diagnostics(self.uri)
        self.opening = time.perf_counter() - start

    def edit(self) -> None:
        self.warns, self.edits = not self.warns, self.edits + 1
        self.wire.change(self.uri, *self._change())

    def _change(self) -> tuple[dict, str]:
        return span(self.line, self.column, self.line + 1, 0), self._statement()[self.column :]

    def _statement(self) -> str:
        operand, comment = "u" if self.warns else "n", "//" if self.uri.endswith((".c", ".toy")) else "#"
        # The comment makes each version new, so that no cache can have seen it.
        return f"{self.mark[: self.column]}{operand}{self.mark[self.column + 1 :]} {comment} edit {self.edits}\n"

    def await_result(self) -> None:
        def is_current(found: list[dict]) -> bool:
            return any("uninitialized" in str(each.get("code")) for each in found) == self.warns

        self.wire.diagnostics(self.uri, is_current, remember=False)

    def latency(self, edits: int, pause: float, messages: int = 1) -> float:
        times = []
        for _ in range(2 * edits):
            time.sleep(pause)
            start = time.perf_counter()
            self.edit()
            for _ in range(messages):
                self.await_result()
            times += [time.perf_counter() - start] * self.warns
        return median(times)


class Inserter(Typist):
    """Keeps inserting a line that reads the unassigned variable, and deleting it again."""

    def _change(self) -> tuple[dict, str]:
        if self.warns:
            return span(self.line, 0, self.line, 0), self._statement()
        return span(self.line, 0, self.line + 1, 0), ""


EDITS = {"operand": Typist, "line": Inserter}
LANGUAGES = {"toy": "toy", "pointers": "toy with pointers", "tac": "TAC", "quadruples": "Quadruples", "bril": "Bril"}


def measure(command: list[str], language: str, shape: Shape, edit: str, options: argparse.Namespace) -> float:
    with tempfile.TemporaryDirectory() as folder, Wire(command) as wire:
        is_tacls = command is SERVE
        wire.start(initializationOptions={} if is_tacls else {"fallbackFlags": FLAGS})
        typist = EDITS[edit](wire, folder, language, shape, "" if is_tacls and language != "pointers" else "c")
        return 1000 * typist.latency(options.edits, options.pause, 2 if is_tacls and options.second else 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=15)
    parser.add_argument("--pause", type=float, default=0.1, help="seconds between a result and the next edit")
    parser.add_argument("--second", action="store_true", help="wait for the advice and the warnings about pointers too")
    parser.add_argument("--shapes", default="0,1,2,3")
    parser.add_argument("--languages", default=",".join(LANGUAGES))
    parser.add_argument("--clangd", default="clangd-16")
    options = parser.parse_args()
    clangd, languages = [options.clangd, "--background-index=false", "--log=error"], options.languages.split(",")
    print(f"| Program | Edit | clangd | {' | '.join(LANGUAGES[each] for each in languages)} |")
    print("|---|---|--:|" + "--:|" * len(languages))
    for shape in (SHAPES[int(number)] for number in options.shapes.split(",")):
        for edit in EDITS:
            peer = measure(clangd, "toy", shape, edit, options)
            times = [measure(SERVE, language, shape, edit, options) for language in languages]
            cells = " | ".join(f"{each:.0f} ms, {each / peer:.2f}" for each in times)
            print(f"| {shape.title} | {edit} | {peer:.0f} ms | {cells} |", flush=True)


if __name__ == "__main__":
    main()
