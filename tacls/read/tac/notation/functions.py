"""Reads function headers and declarations, in rows or in words."""

import re

from tacls.read.tac.notation.rows import Field
from tacls.read.tac.notation.translation import Name, Translation, is_literal, listed, said
from tacls.read.tac.notation.vocabulary import TYPES, Role, is_type, meaning

WORD = re.compile(r"[\w.$@%]*[\w$](?:@<[\w, ]*>|(?:::?|\.)[^\W\d]\w*)*")
_DECLARED = re.compile(rf"(?P<name>{WORD.pattern})(?P<size>(?:\s*\[[^\]]*\])*)")
_MODIFIERS = {"params", "param", "args", "name", "returns", "public", "static", "const", "ref", "with"}
_QUALIFIERS = _MODIFIERS | {"begin", "begins", "start", "starts"}
_CONTROL_WORDS = {"else", "elsif", "while", "until", "do", "for", "foreach", "switch", "case"}
_ONLY_NAMES = re.compile(r"(?:[\s,:*&\[\]]|[^\W\d][\w.$]*+|[$@%#][\w.]++|(?<=\[)\d++)*")
_SIGNATURE = re.compile(r"(?:[\w*\[\]]+\s+){0,3}(?P<name>[\w.$@]+)\s*\((?P<params>[^()=]*)\)(?P<tail>[\s\w:>{-]*)")


def _words(field: Field) -> list[Field]:
    return [field.part(*match.span()) for match in WORD.finditer(field.text)]


def _names(field: Field) -> list[Field]:
    """The words of a signature that are neither types nor sizes."""
    words = _words(field._replace(text=re.sub(r"\[[^\]]*\]", lambda size: " " * len(size[0]), field.text)))
    return [word for word in words if not (is_type(word.text) or is_literal(word) or word.text.lower() in _QUALIFIERS)]


def _header(name: Field, params: list[Field] | None) -> Translation:
    if params is None:
        return said("func {}", Name(name))
    return said(f"func {{}}({listed(params)})", Name(name), *map(Name, params))


def header(body: Field) -> Translation | None:
    """`int f(int a):`, `func f int params: int a`, `=== Function: f ===` and the like."""
    body = body.stripped("=-*#~ \t") if body.text[:2] in ("==", "--", "**", "~~") else body
    words = _words(body)
    marker = next((word for word in words[:3] if meaning(word.text).role is Role.FUNCTION), None)
    in_front = words[: words.index(marker)] if marker else []
    if not all(is_type(word.text) or word.text in ("begin", "public") for word in in_front):
        marker = None
    if "=" in body.text or not words or words[0].text.lower() in _CONTROL_WORDS:
        return None
    if meaning(words[0].text).role in (Role.BRANCH, Role.LABEL) and words[0].text[:2].lower() in ("if", "el", "la"):
        return None
    if signature := _SIGNATURE.fullmatch(body.text):
        name, params = body.part(*signature.span("name")), body.part(*signature.span("params"))
        is_typed = is_type(words[0].text) and words[0] != name
        opens_a_body = name == words[0] and signature["tail"].strip()[-1:] in (":", "{")
        opens_a_body &= _ONLY_NAMES.fullmatch(params.text) is not None  # `f(21):` and `loop (i < n) {` are no headers
        if is_typed or opens_a_body or (marker and name != marker):
            # A list of types alone, or an empty one, leaves the names to the lines that follow.
            matches = re.finditer(r"[^,:]+(?=:)|(?<![^,])[^,:]+(?=,|$)", params.text)
            groups = (params.part(*match.span()) for match in matches)
            return _header(name, [names[-1] for names in map(_names, groups) if names] or None)
    if marker is None:
        return None
    rest = body.part(marker.end - body.start)
    names = [name for name in _names(rest) if name.text.lower() not in ("null", "none", "_")]
    if names and (names[0].text.lower() == "end" or body.text.lower().endswith(" ends")):
        return said("end")
    has_commas = "," in body.text or body.text[0] == "(" or any(is_type(word.text) for word in words)
    if not names or (len(names) > 1 and not has_commas):
        return None
    return _header(names[0], names[1:] or None)


def declaration(body: Field) -> Translation | None:
    """`int a, b[8]`, `a: int`, `int-list: a`, `DECLARE_ARRAY a[2]` and the like."""
    type, scope, parts, declares = "", "declare", list[tuple[Field, bool]](), False
    text = re.sub(r"^(\w+)[-_]list\b", lambda match: match[1].ljust(match.end()), body.text)
    has_other_signs = '"' in text or _DECLARED.sub("", text).strip(" \t,:()*-_;|")
    if has_other_signs or re.search(r"(?i):\s*\d|^const\b.*\s-?\d+$", text):
        return None
    for position, match in enumerate(_DECLARED.finditer(text)):
        word = body.part(*match.span("name"))
        role, detail = meaning(word.text)
        is_last = position > 0 and match.end() == len(text) and ":" not in text  # then even `array` is the name
        if is_type(word.text):
            type = TYPES[word.text.lower()] if "*" not in text and ";" not in text else ""
            declares |= not position or ":" in text
        elif role is Role.DECLARE and not is_last and not (parts and ":" not in text):
            scope, declares = detail or scope, True
            type = type or ("float" if word.text.lower().startswith(("float", "real")) else "")
        elif not is_literal(word) and word.text.lower() not in ("null", "none", "_", "of"):
            parts.append((word, bool(match["size"])))
    if not declares or (len(parts) > 1 and not re.search("[,;]", text)):
        return None
    if not parts:
        return Translation() if ":" in text or is_type(text.strip()) else None
    names = ", ".join("{}[]" if is_array else "{}" for _, is_array in parts)
    return said(f"{scope} {type} {names}", *(Name(name) for name, _ in parts))
