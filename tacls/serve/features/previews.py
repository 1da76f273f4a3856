"""Requests for text derived from a buffer, and for the names that they take."""

from tacls.analyse.catalog import ANALYSES
from tacls.serve.buffers import Snapshot
from tacls.serve.features.flow_graph import VIEWS
from tacls.serve.requests import Json, parameter, refuse_in_practice, request
from tacls.serve.server import Server
from tacls.transform.optimizer.pipeline import Optimizer
from tacls.transform.passes import PASSES
from tacls.transform.to_tac import as_house_tac


def _optimize(snapshot: Snapshot, params: Json) -> Json:
    refuse_in_practice(snapshot)
    passes = parameter(params, "passes", list, None)
    unsafe = parameter(params, "assumeNoOverflow", bool, False)
    snapshot.document.program.require_runnable("optimise")
    snapshot.document.program.require_readable()
    draft = Optimizer(snapshot.document, unsafe, explained=True).run((passes and list(map(str, passes))) or None)
    rewrites = [
        {"line": step.line + 1, "pass": step.pass_name, "title": step.title, "reason": step.reason}
        | {"place": snapshot.document.program.place_of(step.line)}
        for step in draft.steps
    ]
    return {"text": draft.document.source.text, "rewrites": rewrites}


def _lower(snapshot: Snapshot, params: Json) -> Json:
    ssa, form = parameter(params, "ssa", bool, False), parameter(params, "form", str, "pruned")
    if ssa:  # its names and φ-functions show which definitions reach each use, and what is live
        refuse_in_practice(snapshot)
    return {"text": as_house_tac(snapshot.document, ssa, form)}


def register(server: Server) -> None:
    request(server, "tacls/optimize", _optimize)
    request(server, "tacls/lower", _lower)

    @server.feature("tacls/catalog")
    def catalog(params: Json) -> Json:
        return {
            "analyses": [{"name": name, "title": kind.title} for name, kind in ANALYSES.items() if name == kind.name],
            "diagrams": [{"name": name, "title": view.title} for name, view in VIEWS.items()],
            "passes": [
                {"name": name, "summary": each.summary, "default": each.default} for name, each in PASSES.items()
            ],
        }
