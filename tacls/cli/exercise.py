"""`tacls exercise`: prints a program with blanks to fill, or its key."""

import random
from argparse import Namespace

from tacls.analyse.analyses.dominators import Dominators
from tacls.analyse.analyses.lazy_code_motion import Earliest, Latest
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.catalog import iterated, named, suited_to
from tacls.cli.console import print_program, print_tables
from tacls.cli.inputs import readable_input
from tacls.grade.comments import sides_of
from tacls.grade.programs import labelled, made_up
from tacls.grade.questions import Questions
from tacls.grade.sheets import INSTRUCTION, Asked, filled, printed_sheet, with_blanks
from tacls.read.document import Document
from tacls.represent.ir.conventions import Conventions, Preferences
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.support.errors import TaclsError
from tacls.support.words import one_of

_SEEDS = 10_000  # to choose from, so that one is easy to type again


def _asked(options: Namespace) -> Asked:
    kind = named(options.analysis or "live")
    by_block, sides = options.by == "block" or (options.by is None and issubclass(kind, Dominators)), sides_of(kind)
    # One statement's OUT is the next one's IN, so it would be tedious to ask for both.
    usual = [side for side in sides if side in ("in", "out")][0 if by_block else -1 :]
    if issubclass(kind, Dominators):
        usual = ["out" if kind.forward else "in"]
    elif kind in (Earliest, Latest):  # their OUT is only what is placed on an edge
        usual = ["in"]
    return Asked(kind, [one_of(f"set of {kind.name}", side, sides) for side in options.sets or usual], by_block)


def _new_program(options: Namespace, asked: Asked) -> Document:
    """Its conventions are written into it, so that it means the same wherever it is opened."""
    seed = random.randrange(_SEEDS) if options.seed is None else options.seed
    language, chosen = options.language or "tac", Conventions(options.convention, options.blocks, options.definitions)
    text = made_up(asked.kind, seed, options.size or "small", language, Preferences(flags=chosen))
    if iterated(asked.kind) is Reaching and not chosen.definitions:  # `x@3` would change when a student adds a line
        text, chosen = (text, chosen._replace(definitions="numbers")) if language == "toy" else (labelled(text), chosen)
    heading = [f"{asked.kind.title}, exercise {seed}.{INSTRUCTION}"]
    heading += ["The assignments are d1, d2 and so on, from the top."] * (chosen.definitions == "numbers")
    heading += [asked.kind.legend] * bool(asked.kind.legend)
    heading += [f"{key}: {value}" for key, value in chosen._asdict().items() if value]
    comment = "//" if language == "toy" else "#"
    return Document.of("".join(f"{comment} {line}\n" for line in heading) + text, language)


def _given_program(options: Namespace, asked: Asked) -> Document:
    if options.seed is not None or options.size:
        raise TaclsError("--seed and --size are for a program that tacls makes up, so they do not go with a FILE")
    given = readable_input(options)
    document, chosen = given.document, {key: getattr(options, key) for key in ("convention", "blocks", "definitions")}
    if options.keep_answers:  # they were written for the conventions that the file states
        stated = Document.of(given.text, document.language, document.lessons).conventions
        chosen = {key: value for key, value in chosen.items() if not getattr(stated, key)}
        document = Document.of(given.text, document.language, document.lessons, Preferences(given.settings.conventions))
    if directives := [f"{document.program.comment} {key}: {value}" for key, value in chosen.items() if value]:
        source = document.source  # they go at the end, where they move no line
        text = source.text + source.newline * bool(source.lines[-1]) + source.newline.join([*directives, ""])
        document = Document.of(text, document.language, document.lessons, document.preferences)
    if options.analysis or options.by or options.sets or options.keep_answers or not Questions(document).found:
        if document.units and isinstance(figure := document.units[0].function, DrawnFunction):
            options.analysis = options.analysis or suited_to(document.flow(document.units[0]), ["live"])[0]
            options.by = "block" if figure.instead_of_code else options.by or "block"
            asked = _asked(options)
        names = {unit.function.name for unit in given.units(options.function)}
        document = with_blanks(document, [unit for unit in document.units if unit.function.name in names], asked)
    return document


def execute(options: Namespace) -> int:
    asked = _asked(options)
    if options.keep_answers and (options.file is None or options.key or options.format != "text"):
        raise TaclsError("--keep-answers needs a FILE, and does not go with --key or --format")
    if options.file is None:
        document = _new_program(options, asked)
        document = with_blanks(document, document.units, asked)
    else:
        document = _given_program(options, asked)
    if options.keep_answers:
        print_program(document.source.text)
    elif options.format == "text":
        print_program(filled(document, options.key).source.text)
    else:
        print_tables(printed_sheet(document, options.key), options.format)
    return 0
