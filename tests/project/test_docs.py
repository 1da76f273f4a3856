"""The manual is true: its examples run as shown, its links lead somewhere, and it names what exists."""

import json
import re
import shlex
import subprocess
import sys

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.cli.arguments import build_parser
from tacls.present.places import Places
from tacls.read.document import Document
from tacls.support import limits
from tacls.transform.passes import PASSES
from tests.helpers.commands import PROJECT, output, sets, tacls
from tests.helpers.links import broken_links

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
GUIDE = PROJECT / "CONTRIBUTING.md"
every_page = pytest.mark.parametrize("page", [*PAGES, GUIDE], ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.S | re.M)


@pytest.mark.parametrize("page", [page for page in PAGES if "$ tacls" in page.read_text()], ids=lambda page: page.name)
def test_commands_print_what_is_shown(page, tmp_path, monkeypatch):
    """`example.tac`, `.toy`, `.bril` or `.ll` is the last such block above."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(PROJECT / "examples")
    for language, text in blocks(page):
        if language in ("tac", "toy", "bril", "llvm"):
            (tmp_path / f"example.{language.replace('llvm', 'll')}").write_text(text)
        for command, shown in re.findall(r"^\$ tacls (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
            finished = tacls(*shlex.split(command))
            in_either_order = (finished.out + finished.err).strip(), (finished.err + finished.out).strip()
            assert shown.strip() in in_either_order, command


def test_the_python_examples_print_what_is_shown():
    found = blocks(PROJECT / "docs/api.md")
    script, shown = ("".join(text for language, text in found if language == kind) for kind in ("python", "text"))
    assert (
        subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], cwd=PROJECT).decode().split()
        == shown.split()
    )


@pytest.fixture
def guide():
    """What its Python examples define."""
    names = {}
    for _, text in re.findall(r"^(`{3,4})python\n(.*?)^\1$", GUIDE.read_text(), re.S | re.M):
        exec(text, names)
    return names


def test_the_guide_s_lattice_works(guide, monkeypatch):
    monkeypatch.setitem(ANALYSES, "parity", guide["Parity"])
    text, words = "read a\nx = 2 * a\ny = x + 1\nprint y", ("-", "--analysis", "parity")
    assert sets(*words, stdin=text)[4][0] == {"a=?", "x=even", "y=odd"}
    for fact, holds in (("y=odd", True), ("y=even", False)):
        assert (
            json.loads(output("analyze", *words, "--why", fact, "--line", 4, "--format=json", stdin=text))["holds"]
            is holds
        )


def test_the_guide_s_rule_and_report_work(guide):
    document = Document.of("read a\nL: if a < a goto L\nprint a")
    unit = document.units[0]
    assert [each.span.line for each in guide["SelfComparison"].find(document.flow(unit))] == [1]
    assert guide["Joins"].of(document, Places(unit)).tables()[0].rows == [["L"]]


def test_the_guide_s_analysis_works_as_shown(guide, monkeypatch):
    monkeypatch.setitem(ANALYSES, "assigned", guide["Assigned"])
    monkeypatch.chdir(PROJECT)
    guide["test_both_arms_must_assign"]()
    ((command, shown),) = re.findall(r"^\$ tacls (.*)\n([^`]*)", GUIDE.read_text(), re.M)
    assert tacls(*command.split()).out.strip() == shown.strip()


@every_page
def test_links(page):
    assert broken_links(page) == []


def test_anchors_are_made_as_github_makes_them(tmp_path):
    (tmp_path / "other.md").write_text("# A\n## `--why`, φ & *my_name*\n## [A](b.md)\n```tac\n# inputs\n```\n")
    sound = ["#here", "other.md", "other.md#a", "other.md#a-1", "other.md#--why-φ--my_name", "https://example.org/#a"]
    broken = ["#a", "other.md#A", "other.md#a-2", "other.md#inputs", "gone.md#a"]
    links = " ".join(f"[`link`]({target})" for target in sound + broken)
    (page := tmp_path / "page.md").write_text(f"# Here\n{links} `[code](gone.md)` ![image](gone.png)\n")
    assert broken_links(page) == [*broken, "gone.png"]


def test_every_name_is_documented():
    def missing(page, names):
        return [name for name in names if name not in (PROJECT / "docs" / page).read_text()]

    commands = build_parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for each in commands for flag in re.findall(r"--[a-z-]+", each.format_usage())}
    assert missing("cli-options.md", flags) == []
    assert missing("analyses.md", [f"`{name}`" for name in ANALYSES]) == []
    assert missing("optimiser.md", [f"`{name}`" for name in PASSES]) == []
    assert missing("limits.md", [f"{value:,}" for name, value in vars(limits).items() if name.isupper()]) == []


def test_the_demo():
    shown = subprocess.check_output([sys.executable, PROJECT / "examples/demo.py"], text=True)
    for part in ("line 12: dead-store", "**Live**", "Quick fix: Reuse t1 for size * i", "+    t3 = t1"):
        assert part in shown
