"""The commands `dehn` and `dehn-check`."""

import signal
import sys
from collections.abc import Callable

from . import _native


def solver() -> int:
    return _run(_native.run_solver)


def checker() -> int:
    return _run(_native.run_checker)


def _run(command: Callable[[list[str]], int]) -> int:
    # Python's own handler would only raise once the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(sys.argv[1:])
