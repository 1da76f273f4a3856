"""The command line. Each command is a module, imported only when it runs. The commands of reports share one."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from tacls.cli.arguments import parse_arguments
from tacls.cli.streams import discard, is_reader_gone, prepare_streams
from tacls.present.reports.catalog import REPORTS
from tacls.support.audience import set_audience, worded
from tacls.support.errors import ProgramError, TaclsError


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    gc.set_threshold(50_000, 20, 100)  # programs are millions of small objects that stay alive
    atexit.register(gc.freeze)  # nor is it worth collecting them on the way out
    try:
        options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
        set_audience(in_editor=options.in_editor)
        module = "report" if options.command in REPORTS else options.command
        status: int = import_module(f"tacls.cli.{module}").execute(options)
        return status
    except TaclsError as error:
        return _fail(str(error), 1 if isinstance(error, ProgramError) else 2)
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        return _fail("out of memory", 2)
    except OSError as error:
        if is_reader_gone(error):  # of a program that `run` would keep running
            discard(sys.stdout)
            return 0
        return _fail(str(error), 2)
    except Exception as error:
        if os.environ.get("TACLS_DEBUG"):
            raise
        return _fail(f"internal error: {error!r}. This is a bug in tacls{worded('; TACLS_DEBUG=1 shows where')}.", 2)


def _fail(message: str, status: int) -> int:
    from tacls.cli.console import say

    say(message)
    return status
