"""How often a legacy encoding is recognised, on the translated messages that Linux keeps in /usr/share/locale."""

import gettext
import random
import re
import sys
from contextlib import suppress
from pathlib import Path

from tacls.read.files.decoding import decode

LANGUAGES = {"pt_BR": "cp1252", "de": "cp1252", "fr": "cp1252", "es": "cp1252", "ru": "cp1251", "uk": "cp1251"}
LANGUAGES |= {"zh_CN": "gbk", "ja": "cp932", "ko": "cp949"}
SAMPLES = 1000


def messages(language: str, encoding: str) -> list[str]:
    """Those as short as a comment, and not all ASCII."""
    found = set()
    for path in Path("/usr/share/locale", language).glob("*/*.mo"):
        if not path.name.startswith("iso"):  # lists of place names
            with path.open("rb") as file, suppress(UnicodeError, IndexError, ValueError):
                found |= set(vars(gettext.GNUTranslations(file))["_catalog"].values())
    short = (text for text in found if len(text) < 40 and text.isprintable() and not text.isascii())
    return sorted(text for text in short if text.encode(encoding, "ignore").decode(encoding) == text)


def recognised(comments: list[str], encoding: str) -> bool:
    program = "read a\n" + "".join(f"a = a * 4  # {comment}\n" for comment in comments)
    return decode(program.encode(encoding)).text == program


def main(seed: int) -> None:
    print("Language  One word  One comment  Three comments")
    for language, encoding in LANGUAGES.items():
        texts, chooser = messages(language, encoding), random.Random(seed)
        word = r"[^\0-\x7f]{2,4}" if language in ("zh_CN", "ja") else r"\w{2,}"
        words = [each for text in texts for each in re.findall(word, text) if not each.isascii()]
        shares = [
            sum(recognised(chooser.sample(pool, count), encoding) for _ in range(SAMPLES)) / SAMPLES
            for pool, count in ((words, 1), (texts, 1), (texts, 3))
        ]
        print(f"{language:8}{shares[0]:10.1%}{shares[1]:13.1%}{shares[2]:16.1%}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 0)
