"""The ``sage-nabla`` script. It is outside the package, whose import fails when Sage is missing."""

import sys


def main() -> int:
    try:
        from sage_nabla.cli import main as run
    except ImportError as error:
        print(f"sage-nabla: {error}", file=sys.stderr)
        return 3
    return run()
