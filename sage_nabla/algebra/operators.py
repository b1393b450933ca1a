"""∇, Δ, Π and Θ on any Sage symmetric function."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._sage import MacdonaldPolynomials_ht, SymmetricFunctions
from ..arguments import read_choice, read_integer
from ..introspection import documented
from ..limits import require_size
from ..shapes import Shape
from . import bases
from .modular.macdonald import Expansion
from .scalars import Scalars
from .solutions import Delta, Nabla, Operator, Pi, Theta

#: A sum of operators, each with its scalar.
Combination = Sequence[tuple[Any, Operator]]


def _read_algorithm(algorithm: str | None, task: str = "nabla") -> tuple[str, str]:
    """The algorithm, and the task whose size limit applies."""
    algorithm = read_choice(algorithm, "algorithm", "modular", "sage")
    return algorithm, "sage" if algorithm == "sage" else task


def _add(total: dict[Shape, Any], terms: Iterable[tuple[Shape, Any]], scalar: Any) -> None:
    for la, c in terms:
        term = c if scalar == 1 else scalar * c
        total[la] = total[la] + term if la in total else term


def _apply(
    operators: Combination, g: Any, scalars: Scalars, basis: str, algorithm: str
) -> dict[Shape, Any]:
    """Solve for each operator, degree and column; then specialise and sum."""
    total: dict[Shape, Any] = {}
    for n, terms in bases.by_degree(bases.coefficients(g, "schur", scalars)).items():
        denominator, pairs = scalars.split(terms)
        for weight, operator in operators:
            numerator: dict[Shape, Any] = {}
            images = operator.images(n, [column for _, column in pairs], basis, algorithm)
            for (scalar, _), image in zip(pairs, images, strict=True):
                _add(numerator, ((la, scalars.specialise(c)) for la, c in image.items()), scalar)
            _add(total, numerator.items(), weight if denominator == 1 else weight / denominator)
    return total


def _in_eigenbasis(g: Any, scalars: Scalars) -> bool:
    parent = g.parent()
    return isinstance(parent, MacdonaldPolynomials_ht) and (scalars.q, scalars.t) == (
        scalars.lift(parent.q),
        scalars.lift(parent.t),
    )


def _act(operators: Combination, g: Any, scalars: Scalars, algorithm: str, task: str) -> Any:
    """The image of g, in the basis of g."""
    shift = max((operator.shift for _, operator in operators), default=0)
    if _in_eigenbasis(g, scalars) and not shift:
        total: dict[Shape, Any] = {}
        for weight, operator in operators:
            of = operator.eigenvalue()
            _add(total, ((mu, scalars.lift(c) * scalars.specialise(of(mu))) for mu, c in g), weight)
        return bases.in_own_basis(total, g.parent(), scalars)
    require_size(task, bases.degree(g) + shift)
    if basis := bases.classical_name(g.parent()):
        terms = _apply(operators, g, scalars, basis, algorithm)
        return bases.in_own_basis(terms, g.parent(), scalars)
    return bases.from_schur(_apply(operators, g, scalars, "schur", algorithm), g.parent(), scalars)


def _columns(terms: Mapping[Shape, Any], scalars: Scalars) -> list[tuple[Any, Expansion]]:
    if not terms:
        return []
    denominator, pairs = scalars.split(terms)
    return [(scalar if denominator == 1 else scalar / denominator, f) for scalar, f in pairs]


@documented
def nabla(
    f: Any,
    q: Any = None,
    t: Any = None,
    power: int = 1,
    *,
    basis: str | None = None,
    algorithm: str | None = None,
) -> Any:
    """∇^power f, where ∇ multiplies the modified Macdonald polynomial H̃_μ by q^n(μ') t^n(μ).

    INPUT:

    - ``f`` -- a symmetric function in any basis, or a partition λ for s_λ over Frac(QQ[q,t])
    - ``q``, ``t`` -- values for the parameters of the operator, put in after solving. They leave
      the coefficients and the basis of ``f`` alone. By default they are the parameters of a
      Macdonald or Hall–Littlewood basis, or else the variables named q and t.
    - ``power`` -- any integer (default: 1)
    - ``basis`` -- ``'s'`` or ``'Ht'`` for the result in that basis (default: the basis of ``f``)
    - ``algorithm`` -- ``'modular'`` (default), or ``'sage'`` for the slow definition

    OUTPUT: an element of the parent of ``f`` if that can hold it, and otherwise of the same basis
    over the field of rational functions in q, t and the other variables

    EXAMPLES::

        sage: nabla([1, 1])
        (q+t)*s[1, 1] + s[2]
        sage: nabla([2], basis="Ht").coefficient([2])
        q*t/(-q + t)
        sage: s = SymmetricFunctions(QQ).schur()
        sage: nabla(s[1, 1, 1], q=1, t=1)
        5*s[1, 1, 1] + 5*s[2, 1] + s[3]
        sage: nabla(nabla(s[2] + 3), power=-1)
        3*s[] + s[2]
    """
    power = read_integer(power, "power")
    basis = None if basis is None else read_choice(basis, "basis", "s", "Ht")
    algorithm, task = _read_algorithm(algorithm, "Ht" if basis == "Ht" else "nabla")
    f = bases.read_function(f, task)
    scalars = Scalars([f.parent()], q, t)
    if basis == "Ht" and not _in_eigenbasis(f, scalars):
        require_size(task, bases.degree(f))
        terms = _apply([(1, Nabla(power))], f, scalars, "Ht", algorithm)
        return bases.in_Ht_basis(terms, f.parent(), scalars)
    if basis == "s":
        require_size(task, bases.degree(f))
        f = SymmetricFunctions(f.base_ring()).schur()(f)
    return _act([(1, Nabla(power))], f, scalars, algorithm, task)


@documented
def delta_operator(
    f: Any,
    g: Any,
    prime: bool = False,
    *,
    q: Any = None,
    t: Any = None,
    algorithm: str | None = None,
) -> Any:
    """Δ_f g, or Δ'_f g with ``prime``: the eigenvalue on H̃_μ is f[B_μ], or f[B_μ − 1].

    Here B_μ = Σ q^a' t^l' over the cells of μ, and the coefficients of f are scalars. In degree 0,
    B is 0, so a constant is multiplied by f[0] or f[−1]. The rest is as in ``nabla``.

    EXAMPLES::

        sage: e = SymmetricFunctions(QQ["q,t"]).elementary()
        sage: delta_operator(e[1], [1, 1])
        (q+t+1)*s[1, 1] + s[2]
        sage: delta_operator(e[3], e[4], prime=True) == nabla(e[4])
        True
    """
    if prime not in (False, True):
        raise TypeError(f"prime must be True or False, not {prime!r}")
    algorithm, task = _read_algorithm(algorithm)
    f, g = bases.read_function(f, "polynomial"), bases.read_function(g, task)
    require_size("polynomial", bases.degree(f))
    scalars = Scalars([f.parent(), g.parent()], q, t)
    columns = _columns(bases.coefficients(f, "elementary", scalars), scalars)
    operators = [(scalar, Delta(column, bool(prime))) for scalar, column in columns]
    return _act(operators, g, scalars, algorithm, task)


@documented
def pi_operator(g: Any, *, q: Any = None, t: Any = None, algorithm: str | None = None) -> Any:
    """Π g: the eigenvalue on H̃_μ is the product of 1 − q^a' t^l' over all cells but the corner.

    In degree 0 the product is empty, so constants are fixed. The rest is as in ``nabla``.

    EXAMPLES::

        sage: pi_operator([1, 1])
        -(q+t-1)*s[1, 1] - s[2]
    """
    algorithm, task = _read_algorithm(algorithm)
    g = bases.read_function(g, task)
    return _act([(1, Pi())], g, Scalars([g.parent()], q, t), algorithm, task)


@documented
def theta_operator(
    f: Any, g: Any, *, q: Any = None, t: Any = None, algorithm: str | None = None
) -> Any:
    """Θ_f g = Π f[X/M] Π⁻¹ g, where M = (1 − q)(1 − t).

    The constant term of f just multiplies g. The rest of f sends constants to 0, which is the
    convention that keeps the results polynomial. The other arguments are as in ``nabla``.

    EXAMPLES::

        sage: e = SymmetricFunctions(QQ["q,t"]).elementary()
        sage: theta_operator(e[2], nabla(e[3])) == delta_operator(e[2], e[5], prime=True)
        True
        sage: theta_operator(e[1], e.one())
        0
    """
    algorithm, task = _read_algorithm(algorithm)
    f, g = bases.read_function(f, task), bases.read_function(g, task)
    require_size(task, bases.degree(f))
    scalars = Scalars([f.parent(), g.parent()], q, t)
    operators = [
        (scalar, Theta(column, k) if k else Delta(column, False))
        for k, terms in bases.by_degree(bases.coefficients(f, "schur", scalars)).items()
        for scalar, column in _columns(terms, scalars)
    ]
    return _act(operators, g, scalars, algorithm, task)
