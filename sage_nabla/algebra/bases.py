"""Reading a symmetric function in any basis, and giving a result back in that basis."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from .._sage import (
    HallLittlewood_generic,
    MacdonaldPolynomials_generic,
    Partition,
    SymmetricFunctionAlgebra_generic,
    SymmetricFunctions,
)
from ..reading import read_shape
from ..rings import SCHUR
from ..shapes import Shape
from .scalars import Scalars
from .towers import DOES_NOT_FIT

_CLASSICAL = ("schur", "monomial", "elementary", "homogeneous", "powersum", "forgotten")


def read_function(f: Any, task: str) -> Any:
    """A symmetric function. A partition λ, within the limit for the task, stands for s_λ."""
    if isinstance(f, SymmetricFunctionAlgebra_generic.Element):
        return f
    try:
        return SCHUR.monomial(Partition(read_shape(f, task)))
    except TypeError as error:
        raise TypeError(f"expected a symmetric function or a partition: {error}") from None


def degree(f: Any) -> int:
    return int(max(map(sum, f.support()), default=0))


def coefficients(f: Any, basis: str, scalars: Scalars) -> dict[Shape, Any]:
    """The coefficients of f in a classical basis."""
    target = getattr(f.parent().realization_of(), basis)()
    return {tuple(map(int, la)): scalars.lift(c) for la, c in target(f)}


def by_degree(terms: Mapping[Shape, Any]) -> dict[int, dict[Shape, Any]]:
    parts: dict[int, dict[Shape, Any]] = {}
    for la, c in terms.items():
        parts.setdefault(sum(la), {})[la] = c
    return parts


def element(basis: Any, terms: Mapping[Any, Any]) -> Any:
    return basis._from_dict({Partition(la): c for la, c in terms.items()}, coerce=False)


def _classical_name(parent: Any) -> str | None:
    name = parent.basis_name().lower()
    return name if name in _CLASSICAL else None


def _extended(parent: Any, scalars: Scalars) -> Any:
    """The same basis over the ring of the scalars, or failing that the Schur basis."""
    sym = SymmetricFunctions(scalars.ring)
    if name := _classical_name(parent):
        return getattr(sym, name)()
    if isinstance(parent, MacdonaldPolynomials_generic):
        family = sym.macdonald(q=scalars.lift(parent.q), t=scalars.lift(parent.t))
        return getattr(family, parent.prefix().removeprefix("Mcd"))()
    if isinstance(parent, HallLittlewood_generic):
        family = sym.hall_littlewood(t=scalars.lift(parent.t))
        return getattr(family, parent.prefix().removeprefix("HL"))()
    return sym.schur()


def _from_schur(terms: Mapping[Any, Any], basis: Any) -> Any:
    return basis(element(basis.realization_of().schur(), terms))


def in_own_parent(terms: Mapping[Any, Any], parent: Any, scalars: Scalars) -> Any:
    """The element with these coefficients in the basis of the parent, extended if need be."""
    try:
        lowered = {la: scalars.lower(c, parent.base_ring()) for la, c in terms.items()}
    except DOES_NOT_FIT:
        return element(_extended(parent, scalars), terms)
    return element(parent, lowered)


def like(schur: Mapping[Shape, Any], parent: Any, scalars: Scalars) -> Any:
    """The function with these Schur coefficients, in the parent if that can hold it."""
    if name := _classical_name(parent):
        if name == "schur":
            return in_own_parent(schur, parent, scalars)
        # The change of basis has rational entries, and polynomials add faster than fractions.
        ring = scalars.ring
        if scalars.rational and all(c.denominator() == 1 for c in schur.values()):
            ring, schur = ring.ring(), {la: c.numerator() for la, c in schur.items()}
        converted = _from_schur(schur, getattr(SymmetricFunctions(ring), name)())
        return in_own_parent({la: scalars.ring(c) for la, c in converted}, parent, scalars)
    try:
        return _from_schur(
            {la: scalars.lower(c, parent.base_ring()) for la, c in schur.items()}, parent
        )
    except DOES_NOT_FIT:
        return _from_schur(schur, _extended(parent, scalars))


def in_Ht_basis(terms: Mapping[Shape, Any], parent: Any, scalars: Scalars) -> Any:
    """The element with these coefficients of the H̃_μ, over the parent's ring if that is a field."""

    def over(ring: Any) -> Any:
        q, t = (scalars.lower(x, ring) for x in (scalars.q, scalars.t))
        # Some Sages tell the default parameters from the same ones passed by hand.
        family = SymmetricFunctions(ring).macdonald(**{} if scalars.generic else {"q": q, "t": t})
        return element(family.Ht(), {mu: scalars.lower(c, ring) for mu, c in terms.items()})

    if parent.base_ring().is_field():
        with suppress(*DOES_NOT_FIT):
            return over(parent.base_ring())
    return over(scalars.ring)
