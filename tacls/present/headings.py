"""What the columns of sets are called, in each book."""

from tacls.analyse.catalog import Kind
from tacls.represent.ir.conventions import Conventions

_USE_DEF = {"gen": "use", "kill": "def"}
_BY_BOOK = {
    ("dragon", "live"): _USE_DEF,
    ("dragon", "available"): {"gen": "e_gen", "kill": "e_kill"},
    ("dragon", "busy"): {"gen": "e_use", "kill": "e_kill"},
    ("appel", "live"): _USE_DEF,
}


def headings_of(kind: Kind, conventions: Conventions) -> dict[str, str]:
    """By the key that each set has in JSON."""
    return kind.columns | _BY_BOOK.get((conventions.convention, kind.name), {})
