"""Edits of a program from `random_calls`."""

_EFFECTS = ("g =", "h =", "print", "WRITE", "store", "*", "w[", "A[", "die", "call die", "r = f", "a = f")


def edited_at_random(text, chooser):
    """Mostly copies a statement with an effect into another function, which changes summaries."""
    lines, roll = text.split("\n"), chooser.random()
    at = chooser.randrange(len(lines))
    if roll < 0.7:
        lines.insert(at, chooser.choice([line for line in lines if line.lstrip().startswith(_EFFECTS)]))
    else:
        lines[at] = "" if roll < 0.9 else lines[at][:-2]
    return "\n".join(lines)
