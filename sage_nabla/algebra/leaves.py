"""Between Sage's objects and the leaves of a tree."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from math import lcm
from typing import Any

from ..core.shapes import Shape
from ..glue.rings import FIELD, SCHUR, QQ_qt
from ..glue.sage import QQ, SymbolicRing
from . import bases
from .modular.tree import Constant, Leaf, Node, Sum
from .modular.weights import Polynomial, Ratio
from .scalars import scalars_for, towers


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


def constant(x: Any) -> Node:
    return Constant(ratio(x))


def _over_denominators(letter: str, terms: Mapping[Shape, Any]) -> Node:
    """One leaf for each denominator, as their least common multiple may be huge."""
    grouped: dict[Any, dict[Shape, Any]] = {}
    for la, c in terms.items():
        unit = c.denominator().lc()
        grouped.setdefault(c.denominator() / unit, {})[la] = c.numerator() / unit
    parts = []
    for bottom, tops in grouped.items():
        scale = lcm(*(int(top.denominator()) for top in tops.values()))
        leaf = Leaf(letter, {la: plain(top * scale) for la, top in tops.items()})
        parts.append(leaf if bottom * scale == 1 else constant(1 / (bottom * scale)) * leaf)
    return parts[0] if len(parts) == 1 else Sum(parts)


def tree_of_function(f: Any) -> Node:
    """A Sage symmetric function whose coefficients are rational functions of q and t."""
    letter, terms = bases.for_engine(f, scalars_for([f.parent(), SCHUR], None, None))
    return _over_denominators(letter, {la: in_field(c) for la, c in terms.items()})
