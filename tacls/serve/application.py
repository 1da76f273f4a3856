"""Puts the features together."""

from tacls.serve.features import (
    answers,
    call_hierarchy,
    code_actions,
    comparing,
    completion,
    configuration,
    diagrams,
    flow_graph,
    formatting,
    functions,
    hover,
    inlay_hints,
    lifetime,
    navigation,
    notation,
    outline,
    previews,
    recognising,
    semantic_tokens,
    synchronization,
    tables,
)
from tacls.serve.server import Server
from tacls.serve.transport import Transport
from tacls.serve.workers import Workers
from tacls.support.audience import set_audience

FEATURES = (
    lifetime,
    synchronization,
    configuration,
    hover,
    code_actions,
    navigation,
    notation,
    call_hierarchy,
    completion,
    outline,
    semantic_tokens,
    inlay_hints,
    formatting,
    functions,
    flow_graph,
    diagrams,
    tables,
    previews,
    answers,
    comparing,
    recognising,
)


def create_server(transport: Transport, workers: Workers) -> Server:
    set_audience(in_editor=True)
    server = Server(transport, workers)
    for feature in FEATURES:
        feature.register(server)
    return server
