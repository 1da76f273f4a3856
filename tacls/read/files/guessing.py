"""Guesses the encoding of text that is not UTF-8.

A program often has just one word that is not ASCII, which is too little for statistics alone.
So a rule first keeps the encodings in which the text looks ordinary, and chardet chooses among those.
"""

import re

_ENOUGH_BYTES = 20_000
_NEARLY_AS_ORDINARY = 0.1
_ASCII = bytes(range(128))

# For each encoding, what everyday text in it is made of.
_ORDINARY = {
    # Accents inside Latin words, or a short word or sign that stands alone.
    "cp1252": rb"(?<=[A-Za-z])[\xdf-\xff]{1,2}(?![\x80-\x9f\xc0-\xff])|(?<=[A-Z])[\xc0-\xde]{1,2}(?![\x80-\xff])"
    rb"|(?<![\xc0-\xff])[\xbf-\xff][\xdf-\xff]?(?=[A-Za-z])|(?<![\x80-\xff])[\x80-\xff](?![\x80-\xff])"
    rb"|\xab\xa0|\xa0\xbb|(?<![\x80-\xff])\xa0+|(?<=[A-Za-z][\xdf-\xff])[\x85\x92\x94\xa0\xbb]",
    # Whole Cyrillic words, in small letters or in capitals.
    "cp1251": rb"(?<![A-Za-z\xc0-\xff])(?:[\xa8\xaa\xaf\xb2\xc0-\xdf]?[\xb3\xb8\xba\xbf\xe0-\xff]+"
    rb"|[\xa8\xaa\xaf\xb2\xc0-\xdf]+)(?![A-Za-z\xc0-\xff])|[\x85\x96\x97\xab\xbb]",
    # Punctuation, and the 3,755 commonest characters.
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    # Punctuation, kana, and the first level of kanji.
    "cp932": rb"[\x81-\x83\x88-\x97][\x40-\x7e\x80-\xfc]|\x98[\x40-\x72]",
    # The 2,350 commonest syllables.
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
}
_WORDS = re.compile(rb"(?:[\x80-\xff][\x40-\x7e]?|[A-Za-z])+")


def legacy_encoding(data: bytes) -> str:
    """One that gives back the same bytes when the text is written."""
    possible = [encoding for encoding in _ORDINARY if survives(data, encoding)]
    if not possible:
        return "latin-1"  # every byte is a character in it
    words = b" ".join(word for word in _WORDS.findall(data) if not word.isascii())[:_ENOUGH_BYTES]
    shares = {encoding: _ordinary_share(words, encoding) for encoding in possible}
    likely = [encoding for encoding in possible if shares[encoding] >= max(shares.values()) - _NEARLY_AS_ORDINARY]
    if len(likely) == 1 or (likely[0] == "cp1252" and shares["cp1252"] == 1):
        return likely[0]
    import chardet

    found = chardet.detect(words, include_encodings=likely, compat_names=False, no_match_encoding=likely[0])["encoding"]
    return found if found in likely else likely[0]


def survives(data: bytes, encoding: str) -> bool:
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False


def _ordinary_share(words: bytes, encoding: str) -> float:
    """Of the bytes that are not ASCII."""
    pattern = _ORDINARY[encoding]
    # Step over any other character whole, so that its second byte cannot start a match.
    other = rb"[\x80-\xff]" if encoding in ("cp1252", "cp1251") else rb"[\x80-\xff].?"
    ordinary = b"".join(re.findall(b"(" + pattern + b")|" + other, words))
    return len(ordinary.translate(None, _ASCII)) / max(len(words.translate(None, _ASCII)), 1)
