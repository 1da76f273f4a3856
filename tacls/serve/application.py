"""Puts the features together."""

from tacls.serve.features import (
    answers,
    code_actions,
    comparing,
    completion,
    configuration,
    flow_graph,
    formatting,
    hover,
    navigation,
    notation,
    outline,
    previews,
    semantic_tokens,
    synchronization,
    tables,
)
from tacls.serve.server import Server
from tacls.serve.transport import Transport
from tacls.serve.workers import Workers
from tacls.support.audience import set_audience

FEATURES = (
    synchronization,
    configuration,
    hover,
    code_actions,
    navigation,
    completion,
    outline,
    semantic_tokens,
    formatting,
    flow_graph,
    tables,
    previews,
    answers,
    comparing,
    notation,
)


def create_server(transport: Transport, workers: Workers) -> Server:
    set_audience(in_editor=True)
    server = Server(transport, workers)
    for feature in FEATURES:
        feature.register(server)
    return server
