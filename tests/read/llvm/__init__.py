"""Short programs in LLVM IR."""

from pathlib import Path
from textwrap import dedent

from tacls.read.document import Document
from tests.helpers.commands import PROJECT

TOUR = PROJECT / "web-shared/examples/tour.ll"
_DECLARED = """@g = global i32 0
@h = global i32 0
declare void @use(...)
declare i32 @other()
"""


def sample(name):
    return Path(__file__).with_name(f"{name}.ll").read_text()


def function(body, head="i32 @f(i32 %a, i32 %b, i1 %c, ptr %p)", rest=""):
    """The first line of the body is line 1 of the file, counting from 0."""
    return Document.of(f"define {head} {{\n{dedent(body).strip()}\n}}\n{_DECLARED}{dedent(rest)}", "llvm")


def body_of(document):
    return document.source.lines[1 : document.units[0].function.last_line]
