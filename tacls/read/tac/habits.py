"""How a listing spells things, so that a fix can do likewise."""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, fields
from operator import attrgetter


@dataclass(slots=True)
class Habits:
    """Of one line, or of a whole file. Each is None where nothing shows it. `{}` stands for a name or an operand."""

    assign: str | None = None  # `=` or `:=`
    immediate: str | None = None  # what stands in front of a number: `#`, or nothing
    element: str | None = None  # `{}[{}]` or `*({} + {})`
    label: str | None = None  # `{}:` or `LABEL {} :`
    number: str | None = None  # of the statement that a jump goes to: `({})` or `{}`
    goto: str | None = None
    if_true: str | None = None  # `if`
    if_false: str | None = None  # `ifFalse`
    goto_after_if: str | None = None
    end: str | None = None  # what follows a statement: `;`, or nothing
    blank: str | None = None  # an empty field of a row


NO_HABITS = Habits()
CMM_HABITS = Habits(assign=":=", immediate="#", label="LABEL {} :", goto="GOTO", if_true="IF")


def commonest(lines: Sequence[Habits], otherwise: Habits) -> Habits:
    found = copy(otherwise)
    for habit in fields(Habits):
        counts = Counter(map(attrgetter(habit.name), lines))
        del counts[None]
        if counts:
            setattr(found, habit.name, counts.most_common(1)[0][0])
    return found
