"""The command line, run in this process."""

import io
import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from tacls.cli import main

PROJECT = Path(__file__).parents[2]


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def tacls(*words, stdin=""):
    source = io.TextIOWrapper(io.BytesIO(stdin.encode() if isinstance(stdin, str) else stdin))
    out, err = (io.TextIOWrapper(io.BytesIO(), newline="", write_through=True) for _ in range(2))
    with patch.object(sys, "stdin", source), redirect_stdout(out), redirect_stderr(err):
        try:
            status = main(list(map(str, words)))
        except SystemExit as exit:
            status = exit.code
    return Finished(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def output(*words, stdin=""):
    """Of a command that must succeed."""
    finished = tacls(*words, stdin=stdin)
    assert finished.status == 0, finished
    return finished.out


def function_data(*words, stdin=""):
    """The last function in the JSON of `analyze` or `cfg`."""
    return json.loads(output(*words, "--format", "json", stdin=stdin))["functions"][-1]


def sets(*words, stdin=""):
    """IN and OUT by line."""
    rows = function_data("analyze", *words, stdin=stdin)["statements"]
    return {row["line"]: (set(row["in"]), set(row["out"])) for row in rows}
