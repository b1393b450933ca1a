"""The scalars of one call: which ring to work in, and what q and t are in it.

The operators are solved over ZZ[q,t], with q and t as indeterminates. Any input is written as
Σ scalar · column, with columns of that kind, and the solutions are specialised afterwards.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..sage import (
    CommutativeRings,
    HallLittlewood_generic,
    MacdonaldPolynomials_generic,
    Parent,
)
from . import towers
from .common import Scalars, read_value
from .general import GeneralScalars
from .rational import RationalScalars

__all__ = ["Scalars", "in_ring", "scalars_for"]


def _parameter_of_basis(parent: Any, name: str) -> Any:
    """A Macdonald or Hall–Littlewood basis brings its own parameters, as in Sage's ``nabla``."""
    if isinstance(parent, MacdonaldPolynomials_generic):
        return getattr(parent, name)
    if isinstance(parent, HallLittlewood_generic) and name == "t":
        q = towers.variables(parent.base_ring()).get("q")
        if q is not None and 1 in (q * parent.t, q - parent.t + 1):
            raise ValueError(
                f"t is ambiguous: the Hall-Littlewood parameter of the basis is {parent.t}; "
                "pass t= to say what the operator's t is"
            )
        return parent.t
    return None


def scalars_for(parents: Sequence[Any], q: Any, t: Any, more: Sequence[Any] = ()) -> Scalars:
    """For functions in these bases, the last of them the operand's, and ``more`` rings."""
    given = {
        name: _parameter_of_basis(parents[-1], name) if value is None else read_value(value, name)
        for name, value in (("q", q), ("t", t))
    }
    rings = [parent.base_ring() for parent in parents[::-1]]
    rings += [value.parent() for value in given.values() if value is not None]
    return _scalars([*rings, *more], given)


def _scalars(rings: Sequence[Any], given: Mapping[str, Any]) -> Scalars:
    kind = RationalScalars if all(map(towers.is_rational, rings)) else GeneralScalars
    return kind(rings, given)


def in_ring(x: Any, ring: Any) -> Any:
    """The same element in another ring, with variables matched by name."""
    if not isinstance(ring, Parent) or ring not in CommutativeRings():
        raise TypeError(f'ring must be a ring such as ZZ or ZZ["q,t"], not {ring!r}')
    try:
        scalars = _scalars([ring, x.parent()], {"q": None, "t": None})
        return scalars.lower(scalars.lift(x), ring)
    except towers.DOES_NOT_FIT:
        text = str(x) if len(str(x)) < 200 else f"{str(x)[:200]} ..."
        raise ValueError(f"the answer has {text}, which does not lie in {ring}") from None
