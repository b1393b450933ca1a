"""Telling Sage's bases apart, and writing a result in one of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from ..core.shapes import Shape
from ..glue.sage import (
    QQ,
    ZZ,
    HallLittlewood_generic,
    MacdonaldPolynomials_generic,
    MacdonaldPolynomials_ht,
    Partition,
    SymmetricFunctionAlgebra_dual,
    SymmetricFunctionAlgebra_generic,
    SymmetricFunctions,
)
from .scalars import Scalars, towers

#: Each letter is also the method of ``SymmetricFunctions`` that gives the basis.
CLASSICAL = ("s", "m", "e", "h", "p", "f")
_MACDONALD = ("P", "Q", "J", "H", "Ht", "S")
_HALL_LITTLEWOOD = ("P", "Q", "Qp")


def _name_among(parent: Any, family: Any, names: tuple[str, ...]) -> str | None:
    """By identity: a user may give any basis any name or prefix."""
    return next((name for name in names if getattr(family, name)() is parent), None)


def classical_letter(parent: Any) -> str | None:
    sym = parent.realization_of()
    if isinstance(parent, SymmetricFunctionAlgebra_dual):
        with suppress(*towers.DOES_NOT_FIT):  # Sage has no forgotten basis over some rings
            return _name_among(parent, sym, ("f",))
        return None
    return _name_among(parent, sym, CLASSICAL[:-1])


def read_basis(basis: Any) -> Any:
    """A letter, ``"Ht"``, a basis of Sage's, or ``None``."""
    known = isinstance(basis, str) and basis in (*CLASSICAL, "Ht")
    if known or basis is None or isinstance(basis, SymmetricFunctionAlgebra_generic):
        return basis
    letters = ", ".join(map(repr, CLASSICAL))
    raise ValueError(f"basis must be one of {letters}, 'Ht', or a basis of Sage's, not {basis!r}")


def is_eigenbasis(parent: Any, scalars: Scalars) -> bool:
    """Whether this is the basis of the H̃_μ that have the operator's q and t."""
    return isinstance(parent, MacdonaldPolynomials_ht) and (scalars.q, scalars.t) == (
        scalars.lift(parent.q),
        scalars.lift(parent.t),
    )


@contextmanager
def _sage_doing(task: str) -> Iterator[None]:
    """Sage's bases fail over many rings, with errors that do not say what was being done."""
    try:
        yield
    except (*towers.DOES_NOT_FIT, AttributeError) as error:
        kind = ZeroDivisionError if isinstance(error, ZeroDivisionError) else TypeError
        raise kind(f'Sage cannot {task} ({error}); use the Schur basis, or basis="s"') from error


def converted(f: Any, basis: Any) -> Any:
    with _sage_doing(f"convert from {f.parent()} to {basis}"):
        return basis(f)


def coefficients(f: Any, letter: str, scalars: Scalars) -> dict[Shape, Any]:
    """The coefficients of f in the basis s or e."""
    own = classical_letter(f.parent())
    if own and not towers.is_rational(f.base_ring()):  # Sage would divide, even where none is due
        source, target = (getattr(SymmetricFunctions(QQ), name)() for name in (own, letter))
        total: dict[Shape, Any] = {}
        for la, c in f:
            for mu, entry in target(source(la)):
                shape = tuple(map(int, mu))
                total[shape] = total.get(shape, 0) + ZZ(entry) * scalars.lift(c)
        return total
    target = getattr(f.parent().realization_of(), letter)()
    return {tuple(map(int, la)): scalars.lift(c) for la, c in converted(f, target)}


def _element(basis: Any, terms: Mapping[Any, Any]) -> Any:
    reduced = {Partition(la): towers.lowest_terms(c) for la, c in terms.items()}
    with _sage_doing(f"make elements of {basis}"):
        return basis._from_dict(reduced, coerce=False)


def _same_basis(parent: Any, ring: Any, scalars: Scalars) -> Any:
    """The basis of the parent over a larger ring, or failing that the Schur basis."""
    if ring is parent.base_ring():
        return parent
    sym = SymmetricFunctions(ring)

    def parameters(*names: str) -> dict[str, Any]:
        return {name: scalars.lower(scalars.lift(getattr(parent, name)), ring) for name in names}

    if isinstance(parent, MacdonaldPolynomials_generic):
        name = _name_among(parent, parent.macdonald_family(), _MACDONALD)
        return getattr(sym.macdonald(**parameters("q", "t")), name or "Ht")()
    if isinstance(parent, HallLittlewood_generic):
        name = _name_among(parent, parent.hall_littlewood_family(), _HALL_LITTLEWOOD)
        return getattr(sym.hall_littlewood(**parameters("t")), name or "P")()
    return getattr(sym, classical_letter(parent) or "s")()


def _in_smallest_ring(
    make: Callable[[Any, dict[Any, Any]], Any], terms: Mapping[Any, Any], own: Any, scalars: Scalars
) -> Any:
    """``make(ring, terms)`` in the ring ``own`` if possible, or else in an extension."""

    def within(ring: Any) -> Any:
        return make(ring, {la: scalars.lower(c, ring) for la, c in terms.items()})

    with suppress(*towers.DOES_NOT_FIT):
        return within(own)
    return within(scalars.extension(own))


def in_own_basis(terms: Mapping[Any, Any], parent: Any, scalars: Scalars) -> Any:
    """The element with these coefficients in the basis of the parent."""

    def make(ring: Any, lowered: dict[Any, Any]) -> Any:
        return _element(_same_basis(parent, ring, scalars), lowered)

    return _in_smallest_ring(make, terms, parent.base_ring(), scalars)


def from_schur(terms: Mapping[Shape, Any], parent: Any, scalars: Scalars) -> Any:
    """The element with these Schur coefficients, converted by Sage to the basis of the parent."""

    def make(ring: Any, lowered: dict[Any, Any]) -> Any:
        basis = _same_basis(parent, ring, scalars)
        image = converted(_element(SymmetricFunctions(ring).schur(), lowered), basis)
        return _element(basis, dict(image))

    return _in_smallest_ring(make, terms, parent.base_ring(), scalars)


def in_Ht_basis(terms: Mapping[Shape, Any], own: Any, scalars: Scalars) -> Any:
    """The element with these coefficients of the H̃_μ that have the operator's q and t."""

    def make(ring: Any, lowered: dict[Any, Any]) -> Any:
        if not ring.is_field():
            raise TypeError(f"Sage's Macdonald bases need a field, and {ring} has none")
        given = {"q": scalars.lower(scalars.q, ring), "t": scalars.lower(scalars.t, ring)}
        # Some Sages tell the default parameters from the same ones passed by hand.
        default = scalars.generic and ring is scalars.extension(ring)
        return _element(
            SymmetricFunctions(ring).macdonald(**{} if default else given).Ht(), lowered
        )

    return _in_smallest_ring(make, terms, own, scalars)
