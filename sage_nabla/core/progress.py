"""Counting the work of a long call, and showing it when someone is there to see it.

The outermost ``shown`` block owns the bar. Code inside it says how much work to ``expect``, in any
unit, and then how much it has done.
"""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

from . import bars, settings

T = TypeVar("T")

_SECONDS_BEFORE_A_BAR = 1.0
_SECONDS_BETWEEN_FRAMES = 0.25


class Meter:
    """Work done and work expected. ``advance`` may be called from any thread."""

    def __init__(self, label: str = "") -> None:
        self.label = label
        self._total = self._done = self._began = self._counted = 0.0

    def expect(self, work: float) -> None:
        if self._done >= 0.999 * self._total:  # new work, which may have another unit
            self._total, self._done, self._began = 0.0, 0.0, monotonic()
        self._total += work

    def advance(self, work: float) -> None:
        self._done, self._counted = min(self._done + work, self._total), monotonic()

    def fraction(self) -> float | None:
        return self._done / self._total if self._total else None

    def seconds_left(self) -> float | None:
        """At the pace so far. ``None`` until that has been measured over a fair sample."""
        spent = self._counted - self._began
        if spent < 0.5 or self._done < 0.002 * self._total or self._done == self._total:
            return None
        left = spent * (self._total / self._done - 1)
        return max(left - (monotonic() - self._counted), 0.0)


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


def meter() -> Meter:
    """The meter of the call in hand. Another thread must be given it."""
    return _meter.get() or Meter()


def expect(work: float) -> None:
    meter().expect(work)


def advance(work: float) -> None:
    meter().advance(work)


def counted(items: Iterable[T]) -> Iterator[T]:
    """The items, each of which is one unit of work."""
    own = meter()
    for item in items:
        yield item
        own.advance(1)


@contextmanager
def reporting_to(own: Meter) -> Iterator[Meter]:
    token = _meter.set(own)
    try:
        yield own
    finally:
        _meter.reset(token)


def _draw(own: Meter, delay: float, finished: threading.Event) -> None:
    began = monotonic()
    if delay and finished.wait(delay):
        return
    bar = bars.new_bar()
    try:
        while True:
            bar.show(own.label, own.fraction(), monotonic() - began, own.seconds_left())
            if finished.wait(_SECONDS_BETWEEN_FRAMES):
                return
    finally:
        bar.close()


@contextmanager
def shown(label: str, wanted: bool | None = None) -> Iterator[None]:
    """A bar for as long as the block lasts, unless an outer block has one. Also a decorator."""
    if _meter.get():
        yield
        return
    with reporting_to(Meter(label)) as own:
        if not (settings.current().progress and bars.is_watched() if wanted is None else wanted):
            yield
            return
        finished, delay = threading.Event(), 0 if wanted else _SECONDS_BEFORE_A_BAR
        painter = threading.Thread(target=_draw, args=(own, delay, finished), daemon=True)
        painter.start()
        try:
            yield
        finally:
            finished.set()
            painter.join()
