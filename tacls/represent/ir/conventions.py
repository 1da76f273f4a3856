"""The ways in which courses differ when they set the same exercise. They change the tables, and never a fix."""

from typing import NamedTuple


class Book(NamedTuple):
    """A textbook's habits."""

    entry_definitions: bool = False  # `x@?` reaches from the entry, for each variable
    kills_itself: bool = False  # a definition is in its own KILL set
    nested_expressions: bool = False  # several operators in a statement of TAC deserve no hint
    def_excludes_use: bool = False  # in liveness, def leaves out what is read before it is assigned
    both_sets_settle: bool = False  # iteration goes on until neither IN nor OUT changes
    in_before_out: bool = False  # going down the text, a backward analysis computes IN from the last pass's OUT
    names_outlive_blocks: bool = False  # next-use takes all but temporaries to be live at the end of a block
    copies_interfere: bool = False  # the two sides of a copy interfere like any other pair
    sign_sets: bool = False  # a variable has a set of signs, instead of one sign or none known


BOOKS = {
    "default": Book(),
    "dragon": Book(def_excludes_use=True, names_outlive_blocks=True, copies_interfere=True),
    "appel": Book(both_sets_settle=True, in_before_out=True),
    "nielson": Book(
        entry_definitions=True, kills_itself=True, nested_expressions=True, both_sets_settle=True, sign_sets=True
    ),
}
# The conventions that are one of a few words.
CHOICES = {
    "convention": tuple(BOOKS),
    "blocks": ("leaders", "labels", "statements"),
    "definitions": ("labels", "lines", "numbers"),
}


class Conventions(NamedTuple):
    """Each field has the name of its directive. An empty one has not been chosen."""

    convention: str = ""
    blocks: str = ""
    definitions: str = ""
    order: tuple[str, ...] = ()  # the facts that come first in a bit vector
    constants: tuple[str, ...] = ()  # names that stand for numbers

    @property
    def book(self) -> Book:
        return BOOKS[self.convention or "default"]

    def over(self, weaker: "Conventions") -> "Conventions":
        return Conventions._make(own or other for own, other in zip(self, weaker, strict=True))


NONE_CHOSEN = Conventions()


class Preferences(NamedTuple):
    """The conventions that are chosen outside a file. Flags override its directives, which override the settings."""

    settings: Conventions = NONE_CHOSEN
    flags: Conventions = NONE_CHOSEN


NO_PREFERENCES = Preferences()
