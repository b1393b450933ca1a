"""LLT polynomials and chromatic quasisymmetric functions."""

from __future__ import annotations

from typing import Any

from ...core.introspection import documented
from ...core.limits import require_size
from . import expansions
from .llt_diagrams import Diagram, Fillings, read_diagram, read_graph
from .llt_sums import Chromatic


def _function(diagram: Diagram, proper: bool, basis: Any, q: Any, algorithm: str | None) -> Any:
    listed = expansions.is_listed(algorithm)
    require_size("labellings" if listed else "LLT", diagram.size())
    if listed:
        monomials = expansions.by_listing(diagram.size(), [(Fillings(diagram, proper), 0, 0)])
        return expansions.function(monomials, basis, q)
    source = diagram.source()
    return expansions.function(Chromatic(source.places) if proper else source, basis, q)


@documented
def llt_polynomial(x: Any, basis: Any = "s", *, q: Any = None, algorithm: str | None = None) -> Any:
    """The LLT polynomial `Σ q^inv x^T` of Haglund, Haiman and Loehr, over Frac(QQ[q,t]).

    INPUT:

    - ``x`` -- one of these:

      - a list of partitions and skew partitions; a pair ``[outer, inner]`` is a skew partition
      - a ``DyckWord``, for the unicellular polynomial of its unit interval graph
      - a word in N, E and D with no D on the diagonal, for vertical strips

    - ``basis`` -- as in ``nabla``; the classical bases are the fast ones
    - ``q`` -- a value to put into the result
    - ``algorithm`` -- ``'machine'`` (default), which makes no tableau, or ``'enumerate'`` for the
      slow definition

    EXAMPLES::

        sage: llt_polynomial([[1], [1], [1]])
        q^3*s[1, 1, 1] + (q^2+q)*s[2, 1] + s[3]
        sage: llt_polynomial([[1], SkewPartition([[2, 1], [1]])], "h", q=1)
        h[1, 1, 1]
        sage: llt_polynomial("NDNEE", "e", q=polygen(QQ, "q") + 1)
        e[2, 1] + q*e[3]
    """
    return _function(read_diagram(x), False, basis, q, algorithm)


@documented
def chromatic_function(
    x: Any, basis: Any = "e", *, q: Any = None, algorithm: str | None = None
) -> Any:
    """Shareshian and Wachs's `Σ q^asc x^w` over the proper colourings of a unit interval graph.

    ``x`` is a ``DyckWord`` or a word in N and E: with the area sequence `a`, vertex `i` is joined
    to the `a_i` before it. It may also be a Sage ``Graph`` that is of this kind when its vertices
    are sorted. The other arguments are as in ``llt_polynomial``.

    EXAMPLES::

        sage: chromatic_function("NNENEE")
        q*e[2, 1] + (q^2+q+1)*e[3]
        sage: chromatic_function(DyckWord(area_sequence=[0, 1, 2]), "m", q=1)
        6*m[1, 1, 1]
    """
    return _function(read_graph(x), True, basis, q, algorithm)
