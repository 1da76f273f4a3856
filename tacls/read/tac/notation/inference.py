"""Works out a file's conventions from the clues in its lines."""

import re

from tacls.read.tac.notation.columns import with_result_columns
from tacls.read.tac.notation.conventions import OPERATIONS, Conventions, Known
from tacls.read.tac.notation.evidence import Clues, Evidence, Tally
from tacls.read.tac.notation.rows import Field
from tacls.read.tac.notation.translation import is_literal
from tacls.read.tac.notation.vocabulary import is_type, is_word

_NUMBERED_LABEL = re.compile(r"[._$]?(?:L|label_?|lab_?|lbl_?)\d+\w*", re.IGNORECASE)


def inferred(tally: Tally, result_column: str | None) -> tuple[Conventions, Known]:
    lines, clues = tally.evidence, tally.clues
    three, two = clues["three operands"].total(), clues["two operands"].total()
    headings = max(clues["headings"], default="").split()
    stated = None
    if "result" in headings:
        stated = "first" if "operand" not in headings[: headings.index("result")] else "last"
    tags = {word for word, count in clues["tag"].items() if count > 1 and word not in clues["target"]}
    tags = {word for word in tags if not _NUMBERED_LABEL.fullmatch(word)}
    functions = frozenset({*clues["function"], *clues["called"], "main"})
    alone, marked = _bare_labels(lines, clues), _marked_labels(clues)
    labels = frozenset(clues["label"]).union(*marked.values())
    labels = (labels | alone) - tags if alone or tags else labels
    conventions = Conventions(
        habitual=frozenset(shape for shape, count in clues["shape"].items() if count > 1),
        extra_columns=_extra_columns(headings, clues),
        reversed_operands=bool(clues["reversed operands"]),
        calls_are_rows=len(clues["call or row"].keys() - clues["function"].keys() - labels) > 2,
        triples=(two > three and bool(clues["triple"])) or (bool(headings) and not stated and three == 0),
        two_address=frozenset(
            word
            for word in clues["two operands"]
            if word and word not in clues["three operands"] and (two > 1 or not three)
        ),
        array_column=_array_column(clues),
        target_first=clues["target first"].total() > clues["target last"].total(),
        hashed_numbers=2 * clues["hashed"].total() > three,
        numbers_are_names=3 * clues["numbered"].total() > three,
        equals_compares=bool(clues["other copy"]),
        has_params=bool(clues["param"] or (clues["push"] and not clues["pop"])),
        pushes_arguments=bool(clues["call"] and not clues["pop"]),
        has_loads=bool(clues["load"]),
        has_flags=bool(clues["flags"]),
        has_tests=bool(clues["test"]),
        has_blocks=bool(clues["block"]),
        floor_division=_divides_with_slashes(clues),
        label_words=frozenset(marked),
        tags=frozenset(tags),
        variables=frozenset(word for word in clues["variable"] if is_word(word)),
    )
    if clues["shape"]:
        conventions = with_result_columns(conventions, tally, labels, result_column or stated)
    if not clues["target first"] and not clues["target last"]:  # then it stands where results do
        is_first = OPERATIONS in conventions.result_first
        is_contested = not is_first and bool(clues["goto's target first"])
        conventions = conventions._replace(target_first=is_first, unsure_of_targets=is_contested)
    bare_labels = frozenset(word for word in alone if word not in clues["label"])
    variables = frozenset(clues["operand"]).union(("this", "self"))
    targets, defined = frozenset(clues["target"]), frozenset(clues["function"])
    return conventions, Known(labels, bare_labels, targets, functions, defined, variables)


def _marked_labels(clues: Clues) -> dict[str, set[str]]:
    """An unknown word defines labels if it names each target that nothing else defines, and each only once."""
    if clues["label"] or not clues["marked"]:
        return {}
    names: dict[str, list[str]] = {}
    for clue in clues["marked"].elements():
        word, name = clue.rsplit(" ", 1)
        names.setdefault(word, []).append(name)
    only_jumped_to = clues["target"].keys() - clues["operand"].keys()
    wanted = {name for name in only_jumped_to if not (is_literal(Field(name)) or is_type(name))}
    fitting = {word: set(own) for word, own in names.items() if wanted <= set(own) and len(set(own)) == len(own)}
    return fitting if wanted and len(fitting) == 1 else {}


def _extra_columns(headings: list[str], clues: Clues) -> int:
    """As many as the rows have fields too many, or else as the header has unknown columns."""
    rows, surplus = max(((rows, surplus) for surplus, rows in clues["surplus"].items()), default=(0, "0"))
    is_habit = rows > 2 and 2 * rows > clues["shape"].total()
    return int(surplus) if is_habit or (rows and "other" in headings) else headings.count("other")


def _bare_labels(lines: list[Evidence], clues: Clues) -> set[str]:
    """The words that stand alone on a line, and that a jump names. A jump may name its condition too."""
    found = (clues["alone"].keys() | clues["decorated"].keys()) & clues["target"].keys()
    if found:
        found -= {name for line in lines if all(topic != "target" for topic, _ in line.clues) for name in line.names}
    return found | set(filter(_NUMBERED_LABEL.fullmatch, clues["alone"]))


def _array_column(clues: Clues) -> int:
    """The column that holds names which are indexed elsewhere, or else the one that never holds a literal."""

    def likelihood(column: int) -> tuple[bool, int]:
        words = clues[f"stored {column}"]
        return not any(word[0] in "-0123456789" for word in words), len(words.keys() & clues["array"].keys())

    return max((2, 0, 1), key=likelihood)


def _divides_with_slashes(clues: Clues) -> bool:
    """Whether all that ever follows `//` after a statement is one operand."""
    divisors = clues["divisor"].keys() - {""}
    if clues["slashes"] or not clues["divisor"]:
        return False
    return divisors <= clues["name"].keys()
