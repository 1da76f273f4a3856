"""Finds the interfaces that tacls has, as a program that uses it would. Each is one line of text.

`python -m tests.project.interfaces` prints them, for adding to released.txt at a release.
"""

import inspect
import json
import re

from tacls import api
from tests.helpers.commands import PROJECT, output, tacls
from tests.helpers.wire import Wire, position

LOOP = (PROJECT / "examples/dot-product.tac").read_text()
JSON_COMMANDS = [
    "check",
    "analyze",
    "analyze --bits",
    "analyze --trace",
    "analyze --solver region",
    "analyze --analysis affine",
    "analyze --why i --line 9",
    "cfg",
    "cfg --analysis live",
    "notation --lines",
]
REQUESTS = ["catalog", "flowGraph", "solverSteps", "iterationTable", "sets", "optimize", "lower", "notation"]


def _paths(data, path=""):
    """Of all its fields, such as `.functions[].name`."""
    if isinstance(data, list):
        return {each for item in data for each in _paths(item, path + "[]")}
    fields = data.items() if isinstance(data, dict) else ()
    return {each for key, value in fields for each in (f"{path}.{key}", *_paths(value, f"{path}.{key}"))}


def commands():
    for command in re.findall(r"^    (\w+)  ", output("--help"), re.MULTILINE):
        yield f"command {command}"
        usage = output(command, "--help").partition("\n\n")[0]
        for flag, choices in re.findall(r"(--[a-z-]+)(?:\s+\{(.*?)\})?", usage):
            yield f"flag {command} {flag}"
            yield from (f"flag {command} {flag} {choice}" for choice in choices.split(",") if choice)


def json_fields():
    for command in JSON_COMMANDS:
        printed = tacls(*command.split(), "--format", "json", "-", stdin=LOOP).out
        yield from (f"json {command.split()[0]} {path}" for path in _paths(json.loads(printed or "null")))


def rule_codes():
    return [f"rule {code}" for code in re.findall(r"^([a-z]+(?:-[a-z]+)+) ", output("explain"), re.MULTILINE)]


def editor_names():
    manifest = json.loads((PROJECT / "vscode-extension/package.json").read_text())["contributes"]
    yield from (f"editor-setting {name}" for name in manifest["configuration"]["properties"])
    yield from (f"editor-command {each['command']}" for each in manifest["commands"])
    for language in manifest["languages"]:
        yield from (f"editor-language {language['id']} {extension}" for extension in language["extensions"])


def requests():
    with Wire() as wire:
        uri = wire.start().open("untitled:a.tac", LOOP)
        capabilities = wire.started["capabilities"]
        yield from (f"capability {name}" for name, value in capabilities.items() if value)
        yield from (f"action-kind {kind}" for kind in capabilities["codeActionProvider"]["codeActionKinds"])
        for name in REQUESTS:
            reply = wire.call(f"tacls/{name}", {"textDocument": {"uri": uri}, "position": position(8, 4)})
            yield from (f"request tacls/{name} {path}" for path in _paths(reply.get("result")))
        catalog = wire.request("tacls/catalog")
    yield from (f"analysis {each['name']}" for each in catalog["analyses"])
    yield from (f"pass {each['name']}" for each in catalog["passes"])


def _parameters(name, function):
    """A position counts only for what can be passed by position."""
    yield f"api {name}"
    for number, each in enumerate(inspect.signature(function).parameters.values()):
        place = "" if each.kind is each.KEYWORD_ONLY else f"{number}:"
        default = "" if each.default is each.empty else f"={each.default!r}"
        yield f"api {name}({place}{each.name}{default})"


def api_names():
    program = api.parse(LOOP)
    instances = {"Program": program, "Function": program.functions[0], "Analysis": api.Analysis}
    for name in api.__all__:
        value = getattr(api, name)
        yield from _parameters(name, value) if inspect.isfunction(value) else [f"api {name}"]
        yield from (f"api {name}[{number}] {field}" for number, field in enumerate(getattr(value, "_fields", ())))
        for member in dir(instances[name]) if name in instances else ():
            found = getattr(value, member, None)
            if not member.startswith("_"):
                yield from _parameters(f"{name}.{member}", found) if callable(found) else [f"api {name}.{member}"]


def interfaces():
    return {*commands(), *json_fields(), *rule_codes(), *editor_names(), *requests(), *api_names()}


if __name__ == "__main__":
    print(*sorted(interfaces()), sep="\n")
