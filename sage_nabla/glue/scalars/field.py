"""Frac(QQ[q,t]): bringing elements into it, and between them and the plain data of the engine."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ...engine.polynomials import Polynomial, Ratio
from ..rings import FIELD, QQ_qt
from ..sage import QQ, SymbolicRing
from . import towers


class ForeignScalar(ValueError):
    """Something that is no rational function of q and t."""


def in_field(x: Any) -> Any:
    """An element of any ring as one of Frac(QQ[q,t]). Variables are matched by name."""
    ring = x.parent()
    if ring is FIELD:
        return x
    if hasattr(ring, "constant_base_field") and ring.base_ring() is ring:  # a function field
        return in_field(x.element())
    if towers.is_rational(ring):
        flat = towers.flatten(x, towers.rational_functions("q", "t", *towers.variables(ring)))
        used = {*flat.numerator().variables(), *flat.denominator().variables()}
        if others := sorted(set(map(str, used)) - {"q", "t"}):
            raise ForeignScalar(f"{x} has the variable {others[0]}")
        return towers.unflatten(flat, FIELD)
    with suppress(*towers.DOES_NOT_FIT):
        if isinstance(ring, SymbolicRing) and x.is_exact():
            return FIELD(x)
        if ring.characteristic() == 0 and ring.is_exact():
            return FIELD(QQ(x))
    raise ForeignScalar(f"{x} lies in {ring}")


def integer_parts(x: Any) -> tuple[Any, Any]:
    """The numerator and the denominator of an element of Frac(QQ[q,t]), over ZZ."""
    x = towers.lowest_terms(x)
    scale = x.numerator().denominator()
    return x.numerator() * scale, x.denominator() * scale


def plain(polynomial: Any) -> Polynomial:
    return {(int(a), int(b)): int(c) for (a, b), c in polynomial.dict().items()}


def ratio(x: Any) -> Ratio:
    return Ratio(*map(plain, integer_parts(FIELD(x))))


def from_ratio(x: Ratio) -> Any:
    return QQ_qt(dict(x.top)) / QQ_qt(dict(x.bottom))
