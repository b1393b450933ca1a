"""Telling Sage's bases apart, and writing a result in one of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

from ..core.limits import require_size
from ..core.shapes import Shape
from ..symmetric.names import CLASSICAL, RELATIVES, SHORT_NAMES
from .rings import SCHUR, SYM
from .sage import (
    ZZ,
    CombinatorialFreeModule_Tensor,
    HallLittlewood_generic,
    MacdonaldPolynomials_generic,
    MacdonaldPolynomials_ht,
    Partition,
    SymmetricFunctionAlgebra_dual,
    SymmetricFunctionAlgebra_generic,
    SymmetricFunctions,
)
from .scalars import Scalars, in_ring, scalars_for, towers
from .scalars.common import is_scalar

_NAMES = (*CLASSICAL, "Ht", *RELATIVES)
_MACDONALD = ("P", "Q", "J", "H", "Ht", "S")
_HALL_LITTLEWOOD = ("P", "Q", "Qp")


#: Sage takes longer to make a partition than a small cached result takes in all.
_partition = lru_cache(maxsize=2**12)(Partition)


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


def named(letter: str, sym: Any = SYM, **parameters: Any) -> Any:
    """The basis with a name that ``read_basis`` returns."""
    if letter in CLASSICAL:
        return getattr(sym, letter)()
    if letter != "Ht" and RELATIVES[letter].hall_littlewood:
        parameters.pop("q", None)
        return getattr(sym.hall_littlewood(**parameters), RELATIVES[letter].method)()
    return getattr(sym.macdonald(**parameters), letter.removeprefix("Mcd"))()


def read_basis(basis: Any) -> Any:
    """A name, a basis of Sage's, or ``None``."""
    if basis is None or isinstance(basis, SymmetricFunctionAlgebra_generic):
        return basis
    if isinstance(basis, str) and (name := SHORT_NAMES.get(basis, basis)) in _NAMES:
        return name
    listed = ", ".join(repr(name.removeprefix("Mcd")) for name in _NAMES)
    raise ValueError(f"basis must be one of {listed}, or a basis of Sage's, not {basis!r}")


def is_eigenbasis(parent: Any, scalars: Scalars) -> bool:
    """Whether this is the basis of the H̃_μ that have the operator's q and t."""
    return isinstance(parent, MacdonaldPolynomials_ht) and (scalars.q, scalars.t) == (
        scalars.lift(parent.q),
        scalars.lift(parent.t),
    )


def _native_letter(parent: Any, scalars: Scalars) -> str | None:
    """The name of a basis that the engine has. Any parameters must be the operator's q and t."""
    if is_eigenbasis(parent, scalars):
        return "Ht"
    if not scalars.generic or not isinstance(
        parent, MacdonaldPolynomials_generic | HallLittlewood_generic
    ):
        return classical_letter(parent)
    if scalars.lift(parent.t) != scalars.t:
        return None
    if isinstance(parent, HallLittlewood_generic):
        name = _name_among(parent, parent.hall_littlewood_family(), _HALL_LITTLEWOOD)
        return name and f"HL{name}"
    name = _name_among(parent, parent.macdonald_family(), _MACDONALD[:4])
    return f"Mcd{name}" if name and scalars.lift(parent.q) == scalars.q else None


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


def objects_among(basis: Any) -> list[Any]:
    """The basis, if it brings a ring of its own."""
    return [] if basis is None or isinstance(basis, str) else [basis]


def letter_of(basis: Any) -> str | None:
    """The name of a basis that the engine has, with indeterminate q and t."""
    if isinstance(basis, str):
        return basis
    return classical_letter(basis) or _native_letter(basis, scalars_for([basis, SCHUR], None, None))


def degree(f: Any) -> int:
    return int(max(map(sum, f.support()), default=0))


def for_engine(f: Any, scalars: Scalars) -> tuple[str, dict[Shape, Any]]:
    """The letter of a basis that the engine reads, and the coefficients of f in it."""
    parent = f.parent()
    letter = _native_letter(parent, scalars)
    if letter is None:
        require_size("dense", degree(f))
        letter, f = "s", converted(f, parent.realization_of().schur())
    return letter, {tuple(map(int, la)): c for la, c in f}


def _element(basis: Any, terms: Mapping[Any, Any]) -> Any:
    reduced = {_partition(la): towers.lowest_terms(c) for la, c in terms.items()}
    with _sage_doing(f"make elements of {basis}"):
        return basis._from_dict(reduced, coerce=False)


def _same_basis(parent: Any, ring: Any) -> Any:
    """The basis of the parent over another ring, or failing that the Schur basis."""
    if ring is parent.base_ring():
        return parent
    sym = SymmetricFunctions(ring)

    def parameters(*names: str) -> dict[str, Any]:
        return {name: in_ring(getattr(parent, name), ring) for name in names}

    if isinstance(parent, MacdonaldPolynomials_generic):
        name = _name_among(parent, parent.macdonald_family(), _MACDONALD)
        return getattr(sym.macdonald(**parameters("q", "t")), name or "Ht")()
    if isinstance(parent, HallLittlewood_generic):
        name = _name_among(parent, parent.hall_littlewood_family(), _HALL_LITTLEWOOD)
        return getattr(sym.hall_littlewood(**parameters("t")), name or "P")()
    return getattr(sym, classical_letter(parent) or "s")()


def over(ring: Any, answer: Any) -> Any:
    """For ``ring=``: a scalar in that ring, or a function or tensor with its coefficients there."""
    if ring is None:
        return answer
    if is_scalar(answer):
        return in_ring(answer, ring)
    in_ring(ZZ.one(), ring)  # 0 has no coefficient to check the ring with
    terms, parent = {key: in_ring(c, ring) for key, c in answer}, answer.parent()
    if is_tensor := isinstance(parent, CombinatorialFreeModule_Tensor):
        parent = parent._sets[0]  # noqa: SLF001
    with _sage_doing(f"make {parent} over {ring}"):
        basis = _same_basis(parent, ring)
    if classical_letter(basis) != classical_letter(parent):
        raise TypeError(f'{parent} cannot be moved to {ring}; use basis="s"')
    return (basis.tensor_square() if is_tensor else basis)._from_dict(terms, coerce=False)


class Target:
    """The basis of a result. ``letter`` names the one in which ``element`` takes coefficients."""

    def __init__(self, basis: Any, own: Any, scalars: Scalars) -> None:
        """``basis`` is what was asked for, and ``own`` is that of the operand."""
        self._scalars, self._ring = scalars, own.base_ring()
        if basis is None or isinstance(basis, str) and basis == _native_letter(own, scalars):
            basis = own
        elif basis in CLASSICAL:
            basis = getattr(own.realization_of(), basis)()
        self._basis = basis
        if isinstance(basis, str):
            self._engine_writes: str | None = basis
            self.letter = basis
            return
        self._ring = basis.base_ring()
        self._engine_writes = _native_letter(basis, scalars)
        self.letter = self._engine_writes or "s"

    def _with_parameters(self, ring: Any) -> Any:
        """The basis of that name which has the operator's q and t."""
        scalars = self._scalars
        if not ring.is_field():
            raise TypeError(
                f"Sage's Macdonald and Hall-Littlewood bases need a field, and {ring} has none"
            )
        given = {"q": scalars.lower(scalars.q, ring), "t": scalars.lower(scalars.t, ring)}
        # Some Sages tell the default parameters from the same ones passed by hand.
        default = scalars.generic and ring is scalars.extension(ring)
        return named(self.letter, SymmetricFunctions(ring), **{} if default else given)

    def _over(self, ring: Any, terms: Mapping[Any, Any]) -> Any:
        lowered = {la: self._scalars.lower(c, ring) for la, c in terms.items()}
        if isinstance(self._basis, str):
            return _element(self._with_parameters(ring), lowered)
        basis = _same_basis(self._basis, ring)
        if not self._engine_writes:
            lowered = dict(converted(_element(SymmetricFunctions(ring).schur(), lowered), basis))
        return _element(basis, lowered)

    def _tensor_over(self, ring: Any, terms: Mapping[Any, Any]) -> Any:
        lowered = {
            tuple(map(_partition, pair)): towers.lowest_terms(self._scalars.lower(c, ring))
            for pair, c in terms.items()
        }
        return self._over(ring, {}).parent().tensor_square()._from_dict(lowered, coerce=False)

    def _in_smallest_ring(self, make: Callable[[Any, Any], Any], terms: Mapping[Any, Any]) -> Any:
        """Over the ring of the basis if that can hold the scalars, or else over an extension."""
        with suppress(*towers.DOES_NOT_FIT):
            return make(self._ring, terms)
        return make(self._scalars.extension(self._ring), terms)

    def element(self, terms: Mapping[Any, Any]) -> Any:
        return self._in_smallest_ring(self._over, terms)

    def tensor(self, terms: Mapping[Any, Any]) -> Any:
        """From coefficients by pairs of partitions."""
        return self._in_smallest_ring(self._tensor_over, terms)
