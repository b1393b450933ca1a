"""∇, Δ, Π and Θ on any Sage symmetric function."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..core.arguments import read_choice, read_integer
from ..core.introspection import documented
from ..core.limits import algebraic_task, require_size
from ..core.shapes import Shape
from ..glue.sage import SymmetricFunctions
from . import bases
from .functions import degree, read_function
from .modular.weights import Expansion
from .scalars import Scalars, scalars_for
from .solutions import Delta, Nabla, Operator, Pi, Theta

#: A sum of operators, each with its scalar.
Combination = Sequence[tuple[Any, Operator]]


def _read_options(algorithm: str | None, basis: Any) -> tuple[str, str]:
    """The algorithm, and the task whose size limit applies."""
    algorithm = read_choice(algorithm, "algorithm", "modular", "sage")
    return algorithm, algebraic_task("nabla", algorithm, bases.read_basis(basis))


def _scalars(functions: Sequence[Any], basis: Any, q: Any, t: Any) -> Scalars:
    asked = [] if basis is None or isinstance(basis, str) else [basis]
    return scalars_for([*asked, *(f.parent() for f in functions)], q, t)


def _by_degree(terms: Mapping[Shape, Any]) -> dict[int, dict[Shape, Any]]:
    parts: dict[int, dict[Shape, Any]] = {}
    for la, c in terms.items():
        parts.setdefault(sum(la), {})[la] = c
    return parts


def _apply(
    operators: Combination, schur: Mapping[Shape, Any], scalars: Scalars, basis: str, algorithm: str
) -> dict[Shape, Any]:
    """Solve for each operator, degree and column; then specialise and sum."""
    total: dict[Shape, Any] = {}
    for n, terms in _by_degree(schur).items():
        denominator, pairs = scalars.split(terms)
        weights, columns = zip(*pairs, strict=True) if pairs else ((), ())
        images = (
            (outer * inner, image)
            for outer, operator in operators
            for inner, image in zip(
                weights, operator.images(n, columns, basis, algorithm), strict=True
            )
        )
        for la, c in scalars.combine(images, denominator).items():
            total[la] = total[la] + c if la in total else c
    return total


def _act(
    operators: Combination, g: Any, scalars: Scalars, basis: Any, algorithm: str, task: str
) -> Any:
    """The image of g, in the given basis or else in that of g."""
    target = g.parent() if basis is None else basis
    if target in bases.CLASSICAL:
        target = getattr(SymmetricFunctions(g.base_ring()), target)()
    to_Ht = target == "Ht" or bases.is_eigenbasis(target, scalars)
    ring = g.base_ring() if target == "Ht" else target.base_ring()
    shift = max((operator.shift for _, operator in operators), default=0)
    if to_Ht and bases.is_eigenbasis(g.parent(), scalars) and not shift:
        images = (
            (weight * scalars.lift(c), {mu: operator.eigenvalue()(mu)})
            for weight, operator in operators
            for mu, c in g
        )
        terms = scalars.combine(images, 1)
        return bases.in_own_basis(terms, g.parent() if target == "Ht" else target, scalars)
    require_size(task, degree(g) + shift)
    schur = bases.coefficients(g, "s", scalars)
    if target == "Ht":
        if len(operators) != 1 or not isinstance(operators[0][1], Nabla):
            schur, operators = _apply(operators, schur, scalars, "s", algorithm), [(1, Nabla(0))]
        return bases.in_Ht_basis(_apply(operators, schur, scalars, "Ht", algorithm), ring, scalars)
    if letter := bases.classical_letter(target):
        terms = _apply(operators, schur, scalars, letter, algorithm)
        return bases.in_own_basis(terms, target, scalars)
    return bases.from_schur(_apply(operators, schur, scalars, "s", algorithm), target, scalars)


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
    basis: Any = None,
    algorithm: str | None = None,
) -> Any:
    """∇^power f, where ∇ multiplies the modified Macdonald polynomial H̃_μ by q^n(μ') t^n(μ).

    INPUT:

    - ``f`` -- a symmetric function in any basis. A partition or a skew partition stands for its
      Schur function over Frac(QQ[q,t]), and a number or a ring element for a constant.
    - ``q``, ``t`` -- values for the parameters of the operator, put in after solving. They leave
      the coefficients and the basis of ``f`` alone. By default they are the parameters of a
      Macdonald or Hall–Littlewood basis, or else the variables named q and t.
    - ``power`` -- any integer (default: 1)
    - ``basis`` -- the basis of the result: one of the letters s, m, e, h, p and f, ``'Ht'``, or a
      basis of Sage's (default: the basis of ``f``)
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
    algorithm, task = _read_options(algorithm, basis)
    f = read_function(f, task)
    return _act([(1, Nabla(power))], f, _scalars([f], basis, q, t), basis, algorithm, task)


@documented
def delta_operator(
    f: Any,
    g: Any,
    prime: bool = False,
    *,
    q: Any = None,
    t: Any = None,
    basis: Any = None,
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
    algorithm, task = _read_options(algorithm, basis)
    f, g = read_function(f, "polynomial"), read_function(g, task)
    require_size("polynomial", degree(f))
    scalars = _scalars([f, g], basis, q, t)
    columns = _columns(bases.coefficients(f, "e", scalars), scalars)
    operators = [(scalar, Delta(column, bool(prime))) for scalar, column in columns]
    return _act(operators, g, scalars, basis, algorithm, task)


@documented
def pi_operator(
    g: Any, *, q: Any = None, t: Any = None, basis: Any = None, algorithm: str | None = None
) -> Any:
    """Π g: the eigenvalue on H̃_μ is the product of 1 − q^a' t^l' over all cells but the corner.

    In degree 0 the product is empty, so constants are fixed. The rest is as in ``nabla``.

    EXAMPLES::

        sage: pi_operator([1, 1])
        -(q+t-1)*s[1, 1] - s[2]
    """
    algorithm, task = _read_options(algorithm, basis)
    g = read_function(g, task)
    return _act([(1, Pi())], g, _scalars([g], basis, q, t), basis, algorithm, task)


@documented
def theta_operator(
    f: Any, g: Any, *, q: Any = None, t: Any = None, basis: Any = None, algorithm: str | None = None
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
    algorithm, task = _read_options(algorithm, basis)
    f, g = read_function(f, task), read_function(g, task)
    require_size(task, degree(f))
    scalars = _scalars([f, g], basis, q, t)
    operators = [
        (scalar, Theta(column, k) if k else Delta(column, False))
        for k, terms in _by_degree(bases.coefficients(f, "s", scalars)).items()
        for scalar, column in _columns(terms, scalars)
    ]
    return _act(operators, g, scalars, basis, algorithm, task)
