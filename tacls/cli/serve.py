from argparse import Namespace


def execute(options: Namespace) -> int:
    from tacls.server import serve

    return serve()
