"""How each command's processor time grows from a usual program to one that is ten times as large.

python -m benchmarks.growth [--size 120] [--programs PATTERN] [--commands PATTERN]

Each run is forked from this process, which has loaded tacls. The time for a program of one line is subtracted.
A row is marked if its time grows over twice as fast as both the program and the output, or if it meets a cap.
"""

import argparse
import gc
import os
import pkgutil
import re
import resource
import shlex
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import tacls
from benchmarks.awkward import PROGRAMS, Program
from tacls.analyse.catalog import ANALYSES
from tacls.cli import main as run_tacls
from tacls.read.document import Document
from tacls.read.languages import LANGUAGES

MOST_SECONDS, MOST_BYTES = 30, 2 * 2**30
TIMES = 10
_NOTICEABLE = 0.5  # seconds. Below this a ratio is mostly noise
_USE = re.compile(r"(print|put|load|\+).*\bv0\b")
_TINY = Program("tac", lambda _: "print v0\n")

# In these, FILE is the program, LINE is its last line that uses v0, and ANSWERS is the program with wrong answers.
COMMANDS = [
    *(f"analyze FILE --analysis {name}" for name in ANALYSES if name != "anticipated"),  # another name for busy
    *(f"analyze FILE {flags}" for flags in ("--solver region", "--solver paths", "--trace", "--bits --by block")),
    *(f"analyze FILE --line LINE --why {fact}" for fact in ("v0", "v0=1", "v0=[0,1]", "v0 --analysis faint")),
    *(f"cfg FILE{flags}" for flags in ("", " --graph control-dependence --format dot", " --graph calls")),
    *(f"lower FILE{flags}" for flags in ("", " --ssa", " --form semi-pruned", " --form minimal", " --placement")),
    *("registers FILE", "registers FILE -k 3", "dag FILE", "dag FILE --simplify", "slice FILE --line LINE"),
    *("check FILE", "check FILE --fix", "opt FILE", "run FILE --max-steps 100000", "fmt FILE", "notation FILE --lines"),
    *(
        "compare FILE SAME --no-prove",
        "compare FILE SAME",
        "exercise FILE --key",
        "grade ANSWERS",
        "check ANSWERS --select wrong-answer",
    ),
]


class Run(NamedTuple):
    seconds: float
    megabytes: int
    printed: int  # bytes
    remark: str  # a refusal, or how it ended

    @property
    def has_failed(self) -> bool:
        return self.remark.startswith(("over the cap", "out of memory", "internal error"))


def _load_tacls() -> None:
    for module in pkgutil.walk_packages(tacls.__path__, "tacls."):
        if not module.name.startswith(("tacls.serve", "tacls.__main__")):
            with suppress(ImportError):  # z3 is optional
                import_module(module.name)
    for language in LANGUAGES:
        Document.of("x = 1;", language)
    gc.freeze()


def capped(words: list[str], folder: Path) -> Run:
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS,) * 2)
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES,) * 2)
        for number, (name, mode) in enumerate([("input", "r"), ("output", "w"), ("errors", "w")]):
            with open(folder / name, mode) as file:
                os.dup2(file.fileno(), number)
        os._exit(run_tacls(words))
    _, status, usage = os.wait4(child, 0)
    said = (folder / "errors").read_text().partition("\n")[0].removeprefix("tacls: ").replace(f"{folder}/", "")
    remark = "over the cap on time" if os.WIFSIGNALED(status) else said
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024, (folder / "output").stat().st_size, remark)


def measured(command: str, program: Program, size: int, folder: Path) -> Run:
    text, comment = program.text(size), {"toy": "//", "ll": ";"}.get(program.extension, "#")
    answers = re.sub(r"(?m)^.*\bv0\b.*", rf"\g<0>  {comment} expect live-out: n", text)
    line = max(number for number, row in enumerate(text.split("\n"), 1) if _USE.search(row))
    meanings = {"LINE": str(line)}
    for word, content in (("FILE", text), ("SAME", text), ("ANSWERS", answers)):
        meanings[word] = str(folder / f"{word.lower()}.{program.extension}")
        Path(meanings[word]).write_text(content)
    (folder / "input").write_text("1\n" * size)
    command = command.replace("v0", "%v0") if program.extension == "ll" else command
    return capped([meanings.get(word, word) for word in shlex.split(command)], folder)


def row(name: str, command: str, small: Run, large: Run, start_up: float) -> str:
    small, large = (run._replace(seconds=max(run.seconds - start_up, 0.005)) for run in (small, large))
    ratio, output = large.seconds / small.seconds, large.printed / max(small.printed, 1)
    is_steep = large.seconds > _NOTICEABLE and ratio > 2 * max(TIMES, output)
    cells = [name, command, f"{small.seconds:.2f}", f"{large.seconds:.2f}", f"{ratio:.0f}", f"{output:.0f}"]
    cells += [str(large.megabytes), "!" * (is_steep or large.has_failed), large.remark[:70]]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=120, help="statements in the usual program")
    parser.add_argument("--programs", default="", help=f"a pattern for some of: {', '.join(PROGRAMS)}")
    parser.add_argument("--commands", default="", help="a pattern for some of the commands")
    options = parser.parse_args()
    _load_tacls()
    print("| Program | Command | Usual, s | Ten times, s | Time ratio | Output ratio | MB | Mark | Remark |")
    print("|---|---|--:|--:|--:|--:|--:|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        start_up = min(measured("cfg FILE", _TINY, 1, Path(folder)).seconds for _ in range(5))
        for name in filter(re.compile(options.programs).search, PROGRAMS):
            for command in filter(re.compile(options.commands).search, COMMANDS):
                sizes = (options.size, TIMES * options.size)
                small, large = (measured(command, PROGRAMS[name], size, Path(folder)) for size in sizes)
                print(row(name, command, small, large, start_up))


if __name__ == "__main__":
    main()
