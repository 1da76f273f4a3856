def text_of(lines):
    """A program that is written on one line, with " / " for each line break."""
    return lines.replace(" / ", "\n") + "\n"


def printed_by_python(text, words):
    printed, given = [], iter(words)
    exec(text, {"input": lambda: next(given), "print": lambda *values: printed.extend(map(str, values))})
    return printed
