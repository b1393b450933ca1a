"""Reading a symmetric function in any basis, and giving a result back in that basis."""

from __future__ import annotations

from collections.abc import Callable, Mapping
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
    if type(f).__module__.startswith("sage.combinat.sf.") and hasattr(f, "lift"):  # k-bounded
        return f.lift()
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


def _element(basis: Any, terms: Mapping[Any, Any]) -> Any:
    return basis._from_dict({Partition(la): c for la, c in terms.items()}, coerce=False)


def classical_name(parent: Any) -> str | None:
    with suppress(AttributeError):  # a dual basis may have no name
        if (name := parent.basis_name().lower()) in _CLASSICAL:
            return name
    return None


def _same_basis(parent: Any, ring: Any, scalars: Scalars) -> Any:
    """The basis of the parent over a larger ring, or failing that the Schur basis."""
    if ring is parent.base_ring():
        return parent
    sym = SymmetricFunctions(ring)

    def parameters(*names: str) -> dict[str, Any]:
        return {name: scalars.lower(scalars.lift(getattr(parent, name)), ring) for name in names}

    if isinstance(parent, MacdonaldPolynomials_generic):
        return getattr(sym.macdonald(**parameters("q", "t")), parent.prefix().removeprefix("Mcd"))()
    if isinstance(parent, HallLittlewood_generic):
        return getattr(sym.hall_littlewood(**parameters("t")), parent.prefix().removeprefix("HL"))()
    return getattr(sym, classical_name(parent) or "schur")()


def _in_smallest_ring(
    make: Callable[[Any, dict[Any, Any]], Any],
    terms: Mapping[Any, Any],
    parent: Any,
    scalars: Scalars,
) -> Any:
    """``make(ring, terms)`` in the base ring of the parent if possible, or else in an extension."""

    def within(ring: Any) -> Any:
        return make(ring, {la: scalars.lower(c, ring) for la, c in terms.items()})

    with suppress(*DOES_NOT_FIT):
        return within(parent.base_ring())
    return within(scalars.extension(parent.base_ring()))


def in_own_basis(terms: Mapping[Any, Any], parent: Any, scalars: Scalars) -> Any:
    """The element with these coefficients in the basis of the parent."""

    def make(ring: Any, lowered: dict[Any, Any]) -> Any:
        return _element(_same_basis(parent, ring, scalars), lowered)

    return _in_smallest_ring(make, terms, parent, scalars)


def from_schur(terms: Mapping[Shape, Any], parent: Any, scalars: Scalars) -> Any:
    """The element with these Schur coefficients, converted by Sage to the basis of the parent."""

    def make(ring: Any, lowered: dict[Any, Any]) -> Any:
        return _same_basis(parent, ring, scalars)(
            _element(SymmetricFunctions(ring).schur(), lowered)
        )

    return _in_smallest_ring(make, terms, parent, scalars)


def in_Ht_basis(terms: Mapping[Shape, Any], parent: Any, scalars: Scalars) -> Any:
    """The element with these coefficients of the H̃_μ that have the operator's q and t."""

    def make(ring: Any, lowered: dict[Any, Any]) -> Any:
        if ring is parent.base_ring() and not ring.is_field():
            raise TypeError("Sage's Macdonald bases need a field")
        given = {"q": scalars.lower(scalars.q, ring), "t": scalars.lower(scalars.t, ring)}
        # Some Sages tell the default parameters from the same ones passed by hand.
        default = scalars.generic and ring is scalars.ring
        return _element(
            SymmetricFunctions(ring).macdonald(**{} if default else given).Ht(), lowered
        )

    return _in_smallest_ring(make, terms, parent, scalars)
