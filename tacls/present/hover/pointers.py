"""Says in words what a pointer may point to."""

from tacls.analyse.analyses.pointer_rules.locations import ANYWHERE, Location, Spot
from tacls.analyse.analyses.pointer_rules.typed_pointers import NULL_TARGET
from tacls.analyse.analyses.points_to import PointsTo, sorted_targets
from tacls.analyse.queries.ranges import is_small_enough
from tacls.analyse.shared.effects import Effects
from tacls.analyse.solvers.iterative import solution
from tacls.present.escaping import code_span
from tacls.present.places import Places
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, source_name
from tacls.support.words import either, shortened

_MOST_TARGETS = 8


def targets_in_words(places: Places, flow: Flow, index: int, pointer: Expr, after: bool) -> str:
    """Empty unless it is a pointer that has a value there."""
    is_understood = flow.function.allows_conclusions and not flow.has_unread and is_small_enough(flow)
    if not is_understood or not flow.get(Effects).storage.has_pointer_types:
        return ""
    analysis = flow.get(PointsTo)
    if isinstance(pointer, str) and pointer not in analysis.rules.pointers:
        return ""
    targets = sorted_targets(analysis.evaluate(pointer, solution(flow, PointsTo).at(index, after)))
    if targets == [NULL_TARGET]:
        return "It is `NULL`."
    words = [_in_words(places, analysis, each) for each in targets if each not in (ANYWHERE, NULL_TARGET)]
    words = list(dict.fromkeys(words))
    if len(words) > _MOST_TARGETS:
        words[_MOST_TARGETS - 1 :] = [f"{len(words) - _MOST_TARGETS + 1} other places"]
    if ANYWHERE in targets:
        return f"It may point to {either([*words, 'anywhere else'])}." if words else "It may point anywhere."
    return f"It may point to {either(words)}{', or be `NULL`' * (NULL_TARGET in targets)}." if words else ""


def _in_words(places: Places, analysis: PointsTo, target: Location) -> str:
    if not isinstance(target, Spot):
        name = str(target)
        if name.endswith("()"):
            return f"the function {_code(name.removesuffix('()'))}"
        return f"the string {_code(name)}" if name.startswith('"') else _code(source_name(name))
    if isinstance(target.owner, str):
        inside = analysis.rules.after_its_owner(target)
        name = source_name(target.owner)
        return f"a part of {_code(name)}" if inside == ".*" else _code(name + inside)
    maker, place = analysis.instrs[target.owner].name, places.named(target.owner)
    whole = f"the block from {_code(maker)} on {place}" if maker else f"the object made on {place}"
    if target.members:
        return f"the member {_code(target.members.removeprefix('.'))} of {whole}"
    return whole if target.offset == 0 else f"a part of {whole}"


def _code(name: str) -> str:
    return code_span(shortened(name, 40))
