import json

from tests.helpers.commands import PROJECT, tacls


def test_the_command_and_the_extension_have_one_version():
    manifest = json.loads((PROJECT / "vscode-extension/package.json").read_text())
    lock = json.loads((PROJECT / "package-lock.json").read_text())
    assert tacls("--version").out.split() == ["tacls", manifest["version"]]
    assert lock["packages"]["vscode-extension"]["version"] == manifest["version"]
