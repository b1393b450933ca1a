"""Progress on standard error, when someone is there to see it."""

from __future__ import annotations

import sys
from typing import Any

from tqdm import tqdm


def is_watched() -> bool:
    """Whether standard error is a terminal or a Jupyter cell."""
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")


def progress_bar(total: int, shown: bool | None) -> Any:
    """A bar over units of work, with the time left. It goes away when it is closed."""
    return tqdm(
        total=total,
        disable=not (is_watched() if shown is None else shown),
        bar_format="{desc}{percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left",
        smoothing=0,  # results come in bursts, so only the overall rate means anything
        delay=0 if shown else 1,
        miniters=1,
        leave=False,
    )
