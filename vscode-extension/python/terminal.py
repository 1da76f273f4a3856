"""Run a command as the only process of a terminal, then wait so that its output stays on screen.

Each argument is percent-encoded, which carries any file name past VS Code's
`${...}` substitution and past the quoting of Windows command lines.
"""

import contextlib
import signal
import subprocess
import sys
from urllib.parse import unquote


def discard_typed_input() -> None:
    """Lines that the program did not read must not answer the closing prompt."""
    if sys.platform == "win32":
        import msvcrt

        while msvcrt.kbhit():
            msvcrt.getwch()
    elif sys.stdin.isatty():
        import termios

        termios.tcflush(sys.stdin, termios.TCIFLUSH)


def main() -> None:
    # Ctrl+C is for the program. It would inherit SIG_IGN, but it does not inherit a handler.
    signal.signal(signal.SIGINT, lambda *_: None)
    status = subprocess.call([unquote(argument) for argument in sys.argv[1:]])
    signal.signal(signal.SIGINT, signal.default_int_handler)
    discard_typed_input()
    with contextlib.suppress(EOFError, KeyboardInterrupt):
        input(f"\n[Exit status {status}. Press Enter to close.]")


if __name__ == "__main__":
    main()
