"""Makes up inputs: small numbers, boundary values, the programs' own constants, and changes to earlier inputs."""

from collections.abc import Callable, Iterator
from random import Random

from tacls.compare.running.interface import literals
from tacls.compare.running.pair import Pair
from tacls.compare.running.trial import ARGUMENT, LINE, STREAMS, Draw, Item, Trial
from tacls.represent.interpreter.given import name_and_cell
from tacls.represent.ir.library import NEEDING_C_TYPES
from tacls.represent.ir.values import wrap

_FRACTIONS = (0.0, 0.5, 0.25, 0.1, 0.3, 0.75)
_ODD_FLOATS = (-0.0, 1e-9, 1e16, -1e16, 1e30, float("inf"), float("nan"))
_CHARACTERS = "abzAZ019 "
_SWEPT_PLACES = 4
_TEXT_ENDS = 0.2  # the chance at each character of a string that the library may be given
PLAINEST = {"bool": "false", "char": "a", "text": "a", "float": "0.0"}


def _boundaries_of(bits: int) -> tuple[int, ...]:
    largest = (1 << bits - 1) - 1
    near_zero = 0, 1, -1, 2, -2
    of_this_width = largest, largest - 1, -largest, -largest - 1
    of_narrower_types = 255, 256, 65536, 2**31, 2**31 - 1
    return near_zero + of_this_width + of_narrower_types


class Drawing:
    def __init__(self, pair: Pair, seed: int) -> None:
        self._random = random = Random(seed)
        self._interface = interface = pair.interface
        self._lasting = pair.shared.made_up
        self._bits = bits = min(each.program.context.semantics.bits for each in (pair.before, pair.after))
        written = [value for document in pair.documents for value in literals(document.program)]
        self._floats = [value for value in written if isinstance(value, float)]
        self._strings = [value for value in written if isinstance(value, str) and value.isprintable()]
        self._constants = [int(value) for value in written if isinstance(value, int)] or [0]
        self._characters = _CHARACTERS + "".join(chr(code) for code in self._constants if 32 <= code < 127)
        self._pointers = [
            name for name, type in (interface.arguments | interface.variables).items() if "pointer" in type
        ]
        called = interface.library_calls | pair.after.interface.library_calls
        takes_text = any("char[]" in NEEDING_C_TYPES[name].params for name in called & NEEDING_C_TYPES.keys())
        self._texts = {name for name, type in interface.arrays.items() if takes_text and type == "int8"}
        boundaries = _boundaries_of(bits)
        self._styles: list[Callable[[], int]] = [
            lambda: random.randint(1, 4),
            lambda: random.randint(0, 9),
            lambda: random.randint(-3, 3),
            lambda: random.randint(2, 16),
            lambda: random.randint(-20, 100),
            self._near_a_constant,
            lambda: random.choice(boundaries),
            lambda: random.choice((1, 1, -1)) * random.getrandbits(random.randint(1, bits - 1)),
        ]

    def _near_a_constant(self) -> int:
        return self._random.choice(self._constants) + self._random.choice((0, 0, 0, 1, -1))

    def for_one_run(self) -> Draw:
        """A run keeps mostly to one style, since a program often needs all of its numbers to be small."""
        random, pointers = self._random, iter(self._pointers)
        usual, rare = random.choice(self._styles[:6]), random.choice(self._styles)
        rarely, ending = random.choice((0, 0, 0.1, 0.5)), random.choice((0.01, 0.1, 0.4))
        has_fractions = random.random() < 0.7
        is_first_call = bool(self._lasting) and random.random() < 0.2

        def draw(place: str, type: str) -> Item | None:
            if is_first_call and name_and_cell(place)[0] in self._lasting:
                return None
            if place == LINE and self._interface.sees_the_end and random.random() < ending:
                return None
            if name_and_cell(place)[0] in self._texts and place.endswith("]") and random.random() < _TEXT_ENDS:
                return Item(place, "int", "0")
            own_array = next(pointers, "") if "pointer" in type else ""
            if type == "pointer" or (type == "pointer or number" and random.random() < 0.5):
                return Item(
                    place, "pointer", "&" + (own_array if random.random() < 0.8 else self._any_array(own_array))
                )
            is_untyped = type == "pointer or number" or type == "number"
            type = self._interface.number if is_untyped else type
            number = (rare if random.random() < rarely else usual)()
            if type == "float" and self._interface.takes_floats and not has_fractions:
                type = "int"
            return Item(place, type, self._text(type, number))

        return draw

    def _any_array(self, usual: str) -> str:
        """In C, it has the type of the usual one."""
        types, is_typed = self._interface.arrays, self._interface.program.context.semantics.typed_memory
        alike = [name for name in self._pointers if is_typed and types.get(name) == types.get(usual)]
        return self._random.choice(alike or self._pointers)

    def _text(self, type: str, number: int) -> str:
        random = self._random
        if type == "float":
            unusual = random.choice((*self._floats, *self._floats, *_ODD_FLOATS))
            return repr(float(unusual if random.random() < 0.1 else number + random.choice(_FRACTIONS)))
        if type == "long":
            large = random.choice((*_boundaries_of(64), 2**32 - 1, 2**32, number << 32, random.getrandbits(64)))
            return str(wrap(large if random.random() < 0.1 else number, 64))
        if type == "bool":
            return random.choice(("false", "true"))
        if type == "char":
            return random.choice(self._characters.replace(" ", ""))
        if type == "text":
            word = "".join(random.choices(self._characters, k=random.randint(0, 6)))
            return random.choice((word, word, str(number), random.choice(self._strings or [word])))
        return str(wrap(number, self._bits))

    def swept(self, trial: Trial) -> Iterator[Trial]:
        """Each boundary value and each constant, in each of the first few places."""
        places = [at for at, item in enumerate(trial) if item.type in ("int", "long")][:_SWEPT_PLACES]
        widths = {at: 64 if trial[at].type == "long" else self._bits for at in places}
        widest = max(widths.values(), default=self._bits)
        for number in dict.fromkeys(wrap(each, widest) for each in (*_boundaries_of(widest), *self._constants)):
            for at, bits in widths.items():
                yield (*trial[:at], trial[at]._replace(text=str(wrap(number, bits))), *trial[at + 1 :])

    def changed(self, trial: Trial) -> Trial:
        """A neighbour of a trial. What it drops is drawn anew when a program asks for it."""
        random, items = self._random, list(trial)
        for _ in range(random.choice((1, 1, 2, 4))):
            if not items:
                break
            at, move = random.randrange(len(items)), random.random()
            item = items[at]
            if move < 0.1 and item.place != ARGUMENT:
                del items[at : None if item.place == LINE and random.random() < 0.5 else at + 1]
            elif move < 0.15 and item.place in STREAMS[1:]:
                items.insert(at, self._like(item, items))
            else:
                items[at] = self._like(item, items)
        return tuple(items)

    def _like(self, item: Item, others: list[Item]) -> Item:
        random, other = self._random, self._random.choice(others)
        if item.type == "pointer":
            return item._replace(text="&" + self._any_array(item.text[1:]))
        if other.type == item.type and random.random() < 0.2:
            return item._replace(text=other.text)
        number = random.choice(self._styles)()
        if item.type in ("int", "long") and item.text.lstrip("-").isdecimal() and random.random() < 0.5:
            old, step = int(item.text), random.choice(self._constants)
            number = random.choice(
                (old + 1, old - 1, old + 2, old - 2, -old, 2 * old, old // 2, old + step, old * step)
            )
        return item._replace(text=self._text(item.type, number))


def plainest(pair: Pair, ends_input: bool = False) -> Draw:
    """Gives a program no more than it must have."""

    def draw(place: str, type: str) -> Item | None:
        is_needed = place == ARGUMENT or (place == LINE and not (ends_input or pair.interface.sees_the_end))
        type = type if type in PLAINEST else "int"
        return Item(place, type, PLAINEST.get(type, "0")) if is_needed else None

    return draw
