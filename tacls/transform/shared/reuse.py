"""Computes a value once instead of again: reads it from where it is, or keeps it in a temporary."""

from collections.abc import Callable, Collection, Hashable, Iterator

from tacls.analyse.queries.webs import Web, Webs
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Edit, Insert, New, Substitute, fresh
from tacls.represent.ir.expressions import Expr, Op, subexpressions, variables
from tacls.represent.ir.instructions import Instr, Kind
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite
from tacls.transform.shared.placement import Placed


def reuse(opportunity: Opportunity, holder: Expr) -> Rewrite:
    """Read a value from where it already is."""
    index, expr, shown = opportunity.index, opportunity.expr or "", opportunity.show(holder)
    instr = opportunity.flow.instrs[index]
    if is_whole(instr, expr) and instr.dest == holder:
        return Rewrite(f"Remove the assignment: {shown} has this value", [Delete(index)])
    return Rewrite(f"Reuse {shown} for {opportunity.show()}", [Substitute(index, expr, holder)])


def reading_instead(web: Web, name: str) -> list[Edit]:
    """Make all that read the web read another variable."""
    return [Substitute(use, web.name, name) for use in web.uses]


def sole_web(flow: Flow, index: int) -> Web | None:
    """An assignment's web, if it can go once its readers read the value from somewhere else."""
    webs = flow.get(Webs)
    web = webs.defined_at(index) if webs.is_plain(flow.instrs[index].dest or "") else None
    return web if web and web.definitions == [index] and web.is_internal else None


def outermost(exprs: list[Op]) -> list[Op]:
    """Those that are not part of another. They come outermost first."""
    found: list[Op] = []
    for expr in exprs:
        if not any(expr in subexpressions(outer) for outer in found):
            found.append(expr)
    return found


def is_whole(instr: Instr, expr: Expr | None) -> bool:
    """Whether the instruction is just `x = expr`."""
    return instr.kind is Kind.ASSIGN and instr.args[0] == expr


class Sharing:
    """`sites` will read the temporary. It is assigned before each of `origins`, and wherever `place` puts it.

    `landings` are the instructions that the code from `place` runs just before.
    """

    def __init__(
        self,
        flow: Flow,
        expr: Op,
        sites: Collection[int],
        origins: Collection[int] = (),
        place: Callable[[New], Placed | None] | None = None,
        landings: Collection[int] = (),
    ) -> None:
        self._flow, self._expr, self._sites, self._origins = flow, expr, sorted(sites), origins
        self._place, self._landings = place, landings
        self._type = next((each.type for at in sites if is_whole(each := flow.instrs[at], expr)), None)

    def rewrites(self, title: str, key: Hashable) -> Iterator[Rewrite]:
        """First as the books write it, with `x = t` at each site. Then without those copies, if they can go."""
        placed = self._assigning(fresh(key), self._origins)
        if placed is None:
            return
        edits = [Substitute(index, self._expr, fresh(key)) for index in self._sites]
        yield Rewrite(title, [*placed.edits, *edits], Cost.MORE)
        if self._flow.can_move_code and not placed.adds_jump:
            rewrite = self._in_own_variable(title) or self._renaming(title, fresh((key, *self._sites)))
            yield from [rewrite] if rewrite else ()

    def _assigning(self, name: str, origins: Collection[int]) -> Placed | None:
        new = New(Kind.ASSIGN, name, (self._expr,), type=self._type)
        placed = self._place(new) if self._place else Placed([])
        return placed and Placed([*placed.edits, *(Insert(at, new) for at in origins)], placed.adds_jump)

    def _in_own_variable(self, title: str) -> Rewrite | None:
        """Where the sites are all that ever assign some variable, it can be the temporary."""
        flow = self._flow
        name, webs = flow.instrs[self._sites[0]].dest, flow.get(Webs)
        if not name or flow.get(Mentions).assignments[name] != self._sites or not webs.is_plain(name):
            return None
        if not all(is_whole(flow.instrs[at], self._expr) for at in self._sites):
            return None
        placed = self._assigning(name, ())
        if placed is None or any(webs.is_live_before(name, at) for at in (*self._landings, *self._sites)):
            return None
        edits = [*placed.edits, *(Delete(at) for at in self._sites if at not in self._origins)]
        return Rewrite(title, edits, changes={name}, assumes={name, *variables(self._expr)})

    def _renaming(self, title: str, name: str) -> Rewrite | None:
        flow, placed = self._flow, self._assigning(name, self._origins)
        assert placed
        edits: list[Edit] = placed.edits
        renamed: dict[Web, None] = {}
        for index in self._sites:
            instr = flow.instrs[index]
            if is_whole(instr, self._expr) and (web := self._renameable(index)):
                edits.append(Delete(index))
                renamed[web] = None
            elif (instr.weight > 1 and not is_whole(instr, self._expr)) or (
                not self._place and index not in self._origins
            ):
                edits.append(Substitute(index, self._expr, name))
            else:
                return None
        if any(use in self._sites for web in renamed for use in web.uses):
            return None
        edits += [edit for web in renamed for edit in reading_instead(web, name)]
        names = {web.name for web in renamed}
        sites = set(self._sites)
        return Rewrite(title, edits, changes=names | sites, assumes={*variables(self._expr), *sites})

    def _renameable(self, index: int) -> Web | None:
        """The web of the site's variable, if the temporary has its value wherever it is live."""
        webs = self._flow.get(Webs)
        web = webs.defined_at(index)
        if not (web.is_internal and webs.is_plain(web.name)):
            return None
        only_sites = all(at in self._sites and is_whole(self._flow.instrs[at], self._expr) for at in web.definitions)
        overwritten = any(webs.holds_before(web, at) for at in (*self._origins, *self._landings))
        return web if only_sites and not overwritten else None
