"""How Sage's coercions and conversions reach a formula."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import Any

from ...glue.sage import (
    CallableConvertMap,
    CommutativeRings,
    Element,
    Parent,
    Sets,
    UniqueRepresentation,
)


class _Misfit(Element):
    """What Sage makes of a left operand that is no formula. It can be compared, and no more."""

    def __init__(self, parent: Any, value: Any, error: Exception) -> None:
        Element.__init__(self, parent)
        self._value, self._error = value, error

    def __eq__(self, other: Any) -> bool:
        return other.__eq__(self._value) is True  # == might hand it back to Sage

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._value)

    def _refuse(self, other: Any) -> None:
        raise self._error

    __add__ = __sub__ = __mul__ = __truediv__ = _refuse


class FormulaParent(UniqueRepresentation, Parent):
    """The parent of all formulas. Without it, ``e[1] * F`` would take F for a coefficient."""

    def __init__(self) -> None:
        Parent.__init__(self, category=Sets())

    def _repr_(self) -> str:
        return "Formulas for symmetric functions over Frac(QQ[q,t])"

    def _coerce_map_from_(self, other: Any) -> Any:
        # Every ring is let in, so that one that does not fit gets an error that says so.
        if isinstance(other, Parent) and (other in CommutativeRings() or hasattr(other, "retract")):
            return lambda _, value: self._operand(value)
        return other is int

    def _operand(self, value: Any) -> Any:
        try:
            return self._element_constructor_(value)
        except (TypeError, ValueError) as error:
            return _Misfit(self, value, error)

    def _an_element_(self) -> Any:
        return self._element_constructor_([1])


@cache
def _teach(formulas: FormulaParent, basis: Any) -> None:
    """Let ``basis(F)`` compute a formula. Sage has no way to say that for all bases at once."""

    def computed(_: Any, formula: Any) -> Any:
        return formula.compute(basis, ring=basis.base_ring())

    with suppress(AssertionError):  # Sage has already found that there is no conversion
        basis.register_conversion(CallableConvertMap(formulas, basis, computed, True))


@cache
def teach_relatives(formulas: FormulaParent, basis: Any) -> None:
    """Teach this basis, and the classical ones over its ring."""
    sym = basis.realization_of()
    for own in (basis, sym.s(), sym.m(), sym.e(), sym.h(), sym.p()):
        _teach(formulas, own)
