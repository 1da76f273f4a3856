"""Random flow graphs of simple statements, and the textbook's equations solved naively on them."""

from typing import NamedTuple

from hypothesis import strategies as st

NAMES = "abcd"


class Line(NamedTuple):
    """`dest = operands`, joined by +; or a jump to one of the `targets`, where None falls through."""

    dest: str | None = None
    operands: tuple = ()
    targets: tuple = (None,)

    @property
    def reads(self):
        return {each for each in self.operands if each in NAMES}

    @property
    def expression(self):
        return " + ".join(self.operands) if len(self.operands) == 2 else None

    def __str__(self):
        if self.dest:
            return f"{self.dest} = {' + '.join(self.operands)}"
        return f"{'if ? ' * (None in self.targets)}goto {', '.join(f'L{at}' for at in self.targets if at is not None)}"


_OPERANDS = st.lists(st.sampled_from([*NAMES, "1", "2"]), min_size=1, max_size=2).map(tuple)
_ASSIGNMENTS = st.builds(Line, st.sampled_from(NAMES), _OPERANDS, st.just((None,)))
_TARGET = st.integers(0, 14)
_TARGETS = st.tuples(st.none(), _TARGET) | st.tuples(_TARGET) | st.tuples(_TARGET, _TARGET)
_LINES = _ASSIGNMENTS | _TARGETS.map(lambda targets: Line(targets=targets))


def programs(acyclic=False):
    def aimed(at, line, size):
        first = at + 1 if acyclic else 0
        return line._replace(
            targets=tuple(to if to is None else first + to % (size + 1 - first) for to in line.targets)
        )

    lists = st.lists(_LINES, min_size=4, max_size=14)
    return lists.map(lambda lines: [aimed(at, line, len(lines)) for at, line in enumerate(lines)])


def text_of(lines):
    named = {target for line in lines for target in line.targets}
    rows = [f"L{at}: " * (at in named) + str(line) for at, line in enumerate([*lines, ""])]
    return "\n".join(rows) + "\n"


def successors_of(lines):
    """The exit is the node after the last line."""
    return {at: {at + 1 if to is None else to for to in line.targets} for at, line in enumerate(lines)}


def reached(successors, start):
    seen = [start]
    for node in seen:
        seen += [each for each in successors.get(node, ()) if each not in seen]
    return set(seen)


def naive(lines, forward, top, boundary, meet, transfer, every_line=False):
    """IN and OUT of each line that can run, by sweeping over single statements until nothing changes."""
    successors, end = successors_of(lines), len(lines)
    nodes = range(end) if every_line else sorted(reached(successors, 0) - {end})
    sources = {at: [each for each in nodes if at in successors[each]] + [-1] * (at == 0) for at in nodes}
    sources = sources if forward else successors
    met, transferred = {}, dict.fromkeys(nodes, top) | {-1: boundary, end: boundary}
    while True:
        before = dict(transferred)
        for at in nodes:
            met[at] = top
            for source in sources[at]:
                met[at] = meet(met[at], transferred[source])
            transferred[at] = transfer(at, lines[at], met[at])
        if before == transferred:
            return {at + 1: (met[at], transferred[at])[:: 1 if forward else -1] for at in nodes}
