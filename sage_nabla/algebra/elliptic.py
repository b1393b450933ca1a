"""The elliptic Hall algebra, acting on symmetric functions."""

from __future__ import annotations

from math import gcd
from typing import Any

from ..core.arguments import read_integer
from ..core.introspection import documented
from .applying import Options, Spelling, apply
from .modular.tree import Hall


@documented
def elliptic_hall(
    f: Any,
    a: int,
    b: int,
    g: Any = 1,
    *,
    q: Any = None,
    t: Any = None,
    basis: Any = None,
    algorithm: str | None = None,
) -> Any:
    """`f_{a,b} g`: write `f` in the `e_k`, and put the operator `e_{ka,kb}` for each `e_k`.

    Here `a ≥ 0` and `b ≥ 1` are coprime, and `e_{m,n}` raises the degree by `n`. `e_{0,n}`
    multiplies by `e_n`, and `e_{m+n,n}` is `∇ e_{m,n} ∇⁻¹`. So ``elliptic_hall(e[1], m, n)`` is the
    function of the rational shuffle theorem. The rest is as in ``nabla``.

    EXAMPLES::

        sage: e = SymmetricFunctions(QQ).e()
        sage: elliptic_hall(e[1], 3, 2)
        (q+t)*s[1, 1] + s[2]
        sage: elliptic_hall(e[1], 3, 5, Formula(1)).scalar(e[5])
        q^4 + q^3*t + q^2*t^2 + q*t^3 + t^4 + q^2*t + q*t^2
    """
    a, b = read_integer(a, "a", 0), read_integer(b, "b", 1)
    if (k := gcd(a, b)) != 1:
        raise ValueError(
            f"the slope ({a}, {b}) is not coprime; for e_{{{a},{b}}}, use "
            f"elliptic_hall(e[{k}], {a // k}, {b // k})"
        )
    spelling = Spelling(
        elliptic_hall,
        f"elliptic_hall({{}}, {a}, {b}, {{}})",
        rf"\left({{}}\right)_{{{{{a},{b}}}}} {{:2}}",
        between=(a, b),
    )
    return apply(lambda f, g: Hall(f, a, b, g), [f, g], spelling, Options(q, t, basis, algorithm))
