"""Bril's text form as JSON, laid out as `bril2json` does. It shares nothing with the reader."""

import json
import re

_FUNCTION = re.compile(r"@([^\s(:{]+)\s*(?:\((.*?)\))?\s*(?::([^{]+))?\{((?:'.'|[^}])*)\}", re.S)
_INSTRUCTION = re.compile(r"\s*(?:\.([^\s:]+)\s*:|(?:([^\s:=;]+)\s*(?::([^=;]+))?=)?((?:'.'|[^;])+);)")


def _type(text):
    name, _, inner = text.strip().partition("<")
    return {name: _type(inner[:-1])} if inner else name


def _literal(text, type):
    if text[0] == "'":
        return text[1:-1].encode().decode("unicode_escape") if "\\" in text else text[1:-1]
    if text in ("true", "false"):
        return text == "true"
    number = int(text) if text.lstrip("+-").isdigit() else float(text)
    return float(number) if type == "float" else number


def _instruction(label, dest, type, operation):
    if label:
        return {"label": label}
    op, *words = operation.replace("@", " @").split()
    fields = {
        "op": op,
        "dest": dest,
        "type": _type(type),
        "args": [word for word in words if word[0] not in "@." and op != "const"],
        "funcs": [word[1:] for word in words if word[0] == "@"],
        "labels": [word[1:] for word in words if word[0] == "." and op != "const"],
    }
    value = {"value": _literal(operation.split(None, 1)[1].strip(), fields["type"])} if op == "const" else {}
    return {key: each for key, each in fields.items() if each} | value


def _function(name, parameters, type, body):
    pairs = [each.partition(":") for each in parameters.split(",") if each.strip()]
    args = [{"name": name.strip(), **({"type": _type(type)} if type else {})} for name, _, type in pairs]
    optional = {key: each for key, each in (("args", args), ("type", _type(type))) if each}
    return {"name": name, "instrs": [_instruction(*each) for each in _INSTRUCTION.findall(body)], **optional}


def as_data(text):
    code = re.sub(r"('.')|#.*", lambda match: match[1] or "", text)
    return {"functions": [_function(*each) for each in _FUNCTION.findall(code)]}


def as_json(text, indent=2):
    return json.dumps(as_data(text), indent=indent, sort_keys=True) + "\n"
