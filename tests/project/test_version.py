import json

from tests.helpers.commands import PROJECT, tacls


def test_the_command_and_the_extension_have_one_version():
    manifest, lock = (
        json.loads((PROJECT / "vscode-extension" / name).read_text()) for name in ("package.json", "package-lock.json")
    )
    assert tacls("--version").out.split() == ["tacls", manifest["version"]]
    assert lock["version"] == manifest["version"]
