from argparse import Namespace


def execute(options: Namespace) -> int:
    from tacls.serve import serve

    return serve()
