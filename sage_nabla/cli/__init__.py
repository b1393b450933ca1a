"""The ``sage-nabla`` command. Sage starts only once the arguments have been found to be good."""

from __future__ import annotations

import os
import signal
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

from .parser import parse

BAD_INPUT, COULD_NOT_FINISH, INTERRUPTED, BROKEN_PIPE = 2, 3, 130, 141


def _fail(message: object, status: int) -> int:
    print(f"sage-nabla: {message}", file=sys.stderr)
    return status


def _keep_hang_up() -> None:
    """Let SIGHUP end the run, or be ignored under ``nohup``, even once Sage has started.

    On its first import, cysignals makes the signal raise ``SystemExit``, which is status 0.
    """
    if "cysignals" not in sys.modules:
        inherited = signal.getsignal(signal.SIGHUP)
        import_module("cysignals")
        signal.signal(signal.SIGHUP, inherited)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. Status 0 means that the check holds and 1 that it fails, nothing else."""
    arguments = parse(argv)
    try:
        _keep_hang_up()
        # Late, so that --help needs neither NumPy nor any other dependency.
        from ..core.settings import configure
        from . import commands

        sizes = {name: getattr(arguments, name, None) for name in ("max_size", "batch_mb")}
        with configure(threads=arguments.threads, **sizes):
            holds = getattr(commands, arguments.command)(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except SystemExit:
        return _fail("stopped before there was a result", COULD_NOT_FINISH)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        return BROKEN_PIPE
    except (ValueError, TypeError) as error:
        return _fail(error, BAD_INPUT)
    except (OSError, ImportError, MemoryError) as error:
        return _fail(str(error) or "out of memory", COULD_NOT_FINISH)
    except Exception:  # Python's own status would be 1, which means a mismatch
        traceback.print_exc()
        return COULD_NOT_FINISH
    return 0 if holds else 1
