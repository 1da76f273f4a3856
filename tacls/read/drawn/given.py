"""Lowers the sets that a question gives instead of code.

`use` and `def` become a read and an assignment of each variable. GEN and KILL are kept in the question's own words.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import cycle

from tacls.read.drawn.figure import Block, Given, Piece, in_natural_order
from tacls.read.parsing.made_up import shown_as
from tacls.represent.ir.drawn_function import GivenSets
from tacls.represent.ir.instructions import Instr, Kind

# For each analysis, the names of its GEN and of its KILL, the most particular first, and what a bit is called.
_NAMES = {
    "reaching": (("d_gen", "gen"), ("d_kill", "kill"), "d"),
    "available": (("e_gen", "gen"), ("e_kill", "kill"), "e"),
    "busy": (("e_use", "gen"), ("e_kill", "kill"), "e"),
    "copies": (("gen",), ("kill",), "c"),
    "live": (("gen",), ("kill", "def"), "v"),
}
# What the facts under a plain `gen` look like, and which analyses have such facts.
_KINDS_OF_FACT = {
    r"(?i:d(?:ef)?_?[\d₀-₉]+|\w+@\S+|\(\w+,\w+\))": ("reaching",),
    r"\(?\w+(?::?=|←)\w+\)?": ("reaching", "copies"),
    r".*\w(?::?=|←)[^=].*": ("reaching",),
    r"\d+|\(\d+\)": ("reaching", "available", "busy", "copies"),
    r".*[-+*/%<>&|^\[].*": ("available", "busy"),
}
_EVERYTHING = ("all", "All", "ALL", "U")
_VARIABLE = re.compile(r"[^\W\d][\w.']*|[%$]\w+")


def with_plain_roles(blocks: Sequence[Block]) -> None:
    """Some courses pair `use` with `kill`, and some write `use` for the expressions that a block computes."""
    sets = [each for block in blocks for each in block.sets]
    roles, others = {each.role for each in sets}, {}
    uses_and_defs = [each for each in sets if each.role in ("use", "def")]
    if any(not _VARIABLE.fullmatch(member.text) for each in uses_and_defs for member in each.members):
        are_bits = _width(uses_and_defs) > 0
        others = {"use": "gen" if are_bits else "e_use", "def": "kill" if are_bits else "e_kill"}
    elif "use" in roles and roles <= {"use", "kill"}:
        others = {"kill": "def"}
    for block in blocks:
        block.sets = [each._replace(role=others.get(each.role, each.role)) for each in block.sets]


def variables_of(block: Block, role: str) -> list[Piece]:
    return [member for each in block.sets if each.role == role for member in each.members]


def instructions_for(block: Block) -> list[Instr]:
    """One statement, at the first of the sets. A block reads all of `use` before it assigns anything."""
    first = block.sets[0].written
    end = max(each.written.span.end_column for each in block.sets if each.written.line == first.line)
    shown = "; ".join(f"{each.role} {', '.join(at.text for at in each.members) or '∅'}" for each in block.sets)
    uses, defs = variables_of(block, "use"), variables_of(block, "def")
    where = {each: (each.column, each.span.end_column) for each in uses + defs if each.line == first.line}
    places = tuple((each.text, *where[each]) for each in uses if each in where)
    instrs = [Instr(Kind.PRINT if uses else Kind.NOP, args=tuple(each.text for each in uses), places=places)]
    instrs += [Instr(Kind.READ, each.text, dest_range=where.get(each)) for each in defs]
    return [shown_as(instr.changed(range=(first.column, end)), shown) for instr in instrs]


def given_sets(blocks: Mapping[int, Block], order: Sequence[str], outputs: Sequence[str]) -> dict[str, GivenSets]:
    """`blocks` are by the instruction that stands for their sets. `order` names the bits of a vector."""
    roles, found = {each.role for block in blocks.values() for each in block.sets}, {}
    for analysis, (gens, kills, stem) in _NAMES.items():
        gen, kill = (next((role for role in names if role in roles), "") for names in (gens, kills))
        if not gen or (analysis == "live" and "use" in roles):
            continue
        sets = {at: [each for each in block.sets if each.role in (gen, kill)] for at, block in blocks.items()}
        width = _width([each for own in sets.values() for each in own])
        bit_names = [*order, *(f"{stem}{number + 1}" for number in range(len(order), width))][:width]
        facts = {at: (_facts(own, gen, bit_names), _facts(own, kill, bit_names)) for at, own in sets.items()}
        at_boundary = outputs if analysis == "live" else ()
        universe = _universe([*bit_names, *(fact for both in facts.values() for each in both for fact in each)])
        if width or gen != "gen" or _can_be_facts_of(analysis, list(map(_key, universe))):
            universe = [*(bit_names or universe), *(name for name in at_boundary if name not in universe)]
            bit = {_key(fact): 1 << position for position, fact in enumerate(universe)}
            bits = {at: (_bits(gens, bit), _bits(kills, bit)) for at, (gens, kills) in facts.items()}
            found[analysis] = GivenSets(universe, bits, _bits(at_boundary, bit))
    return found


def _key(fact: str) -> str:
    """The same for `a+b` and `a + b`."""
    return "".join(fact.split())


def _universe(facts: list[str]) -> list[str]:
    """Each fact once, as it is first written. Names are sorted, and expressions keep the order of the text."""
    first: dict[str, str] = {}
    for fact in (each for each in facts if each not in _EVERYTHING):
        first.setdefault(_key(fact), fact)
    are_names = all(re.fullmatch(r"\w+", key) for key in first)
    return sorted(first.values(), key=in_natural_order) if are_names else list(first.values())


def _bits(facts: Sequence[str], bit: dict[str, int]) -> int:
    is_everything = any(fact in _EVERYTHING and fact not in bit for fact in facts)
    return sum(bit.values() if is_everything else {bit[_key(fact)] for fact in facts})


def _width(sets: list[Given]) -> int:
    """Of the bit vectors, or 0 if the sets are not all written so."""
    widths = {sum(len(at.text) for at in each.members) * each.may_be_bits for each in sets if each.members}
    return widths.pop() if len(widths) == 1 else 0


def _facts(sets: list[Given], role: str, bit_names: list[str]) -> list[str]:
    texts = [member.text for each in sets if each.role == role for member in each.members]
    if not bit_names:
        return texts
    return [name for name, bit in zip(cycle(bit_names), "".join(texts)) if bit == "1"]


def _can_be_facts_of(analysis: str, facts: list[str]) -> bool:
    """Plain names could be the facts of any analysis."""
    kinds = (next((own for form, own in _KINDS_OF_FACT.items() if re.fullmatch(form, fact)), _NAMES) for fact in facts)
    return 2 * sum(analysis in each for each in kinds) >= len(facts)
