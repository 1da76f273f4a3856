"""Follows the links of a Markdown page, as GitHub would."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token


@cache
def _tokens(page: Path) -> list[Token]:
    """A real parser, because a comment in a block of TAC looks like a heading."""
    return MarkdownIt().enable("table").parse(page.read_text())


def _anchors(page: Path) -> set[str]:
    anchors: set[str] = set()
    for opening, heading in pairwise(_tokens(page)):
        if opening.type == "heading_open":
            text = "".join(part.content for part in heading.children or () if part.type in ("text", "code_inline"))
            anchor = slug = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
            repeats = 0
            while anchor in anchors:
                repeats += 1
                anchor = f"{slug}-{repeats}"
            anchors.add(anchor)
    return anchors


def _is_broken(page: Path, link: str) -> bool:
    url = urlsplit(link)
    if url.scheme:
        return False
    target = page.parent / unquote(url.path) if url.path else page
    if not target.exists():
        return True
    return bool(url.fragment) and target.suffix == ".md" and unquote(url.fragment) not in _anchors(target)


def broken_links(page: Path) -> list[str]:
    """The links and images that name a missing file, or a heading that their page lacks. Other sites are not asked."""
    parts = (part for token in _tokens(page) for part in token.children or ())
    links = (str(link) for part in parts if (link := part.attrGet("href") or part.attrGet("src")))
    return [unquote(link) for link in links if _is_broken(page, link)]
