"""Installed outside the checkout, the commands work. This needs the package index."""

import shutil
import subprocess
import sys

import pytest

from tests.helpers.commands import PROJECT
from tests.helpers.wire import Wire


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installing(source, tmp_path):
    copy, python = tmp_path / "project", tmp_path / "env/bin/python"
    for name in ("tacls", "grammars"):
        shutil.copytree(PROJECT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(PROJECT / name, copy)
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, copy)
        (package,) = tmp_path.glob("*.whl")
    else:
        for words in ("init", "add .", "-c user.name=test -c user.email=test@example.invalid commit -m test"):
            run("git", *words.split(), cwd=copy)
        package = f"git+{copy.as_uri()}"
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", package)
    shutil.rmtree(copy)

    tacls = python.with_name("tacls")
    assert "constant-expression" in run(tacls, "check", "-", "--language", "toy", input="print(1 + 1);", cwd=tmp_path)
    with Wire([tacls, "serve"], cwd=tmp_path) as wire:
        uri = wire.start().open("untitled:a.tac", "print x")
        assert [each["code"] for each in wire.diagnostics(uri)] == ["uninitialized-use"]
