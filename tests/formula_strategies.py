"""Random formulas of small degree."""

from hypothesis import strategies as st
from sage.rings.rational_field import QQ
from support import shapes

from sage_nabla import (
    Formula,
    b_operator,
    c_operator,
    d_operator,
    delta_operator,
    nabla,
    pi_operator,
    theta_operator,
)
from sage_nabla.algebra.formulas.formula import tree_of
from sage_nabla.glue.rings import FIELD, SYM
from sage_nabla.glue.rings import SCHUR as s

q, t = FIELD.gens()
e, h, p, m, Ht = SYM.e(), SYM.h(), SYM.p(), SYM.m(), SYM.macdonald().Ht()
BASES = {"s": s, "m": m, "e": e, "h": h, "p": p, "f": SYM.f(), "Ht": Ht}
HALF = QQ(1) / 2

SCALARS = st.sampled_from([1, -2, HALF, q, q - t, 1 / t, 1 / (1 - q), (1 + t) / (2 - 2 * q * t)])
LEAVES = st.builds(
    lambda c, basis, la: Formula(c * basis(list(la))),
    SCALARS,
    st.sampled_from(list(BASES.values())),
    shapes(3),
)
PARTS = st.integers(-1, 2)
ALPHABETS = st.sampled_from([1 - q, p[1] / (1 - t) + q, HALF * p[1] - 1, q * p[2] + p[1]])
MONOMIALS = st.sampled_from([{"q": t, "t": q}, {"q": 1 / q}, {"t": -(t**2)}])
POWERS = st.sampled_from([1, 1, 2, -1])


def _steps(inner):
    return st.one_of(
        st.builds(lambda F, G: F + G, inner, inner),
        st.builds(lambda F, G: F - G, inner, inner),
        st.builds(lambda F, G: F * G, inner, inner),
        st.builds(Formula.omega, inner),
        st.builds(Formula.skew_by, inner, LEAVES),
        st.builds(Formula.scale_alphabet, inner, SCALARS),
        st.builds(lambda F, k: nabla(F, power=k), inner, POWERS),
        st.builds(lambda F, k: pi_operator(F, power=k), inner, POWERS),
        st.builds(lambda F, k: delta_operator(2 * e[1] + 2, F, power=k), inner, POWERS),
        st.builds(delta_operator, LEAVES, inner, st.booleans()),
        st.builds(theta_operator, LEAVES, inner),
        st.builds(lambda F, c: F / Formula(c), inner, SCALARS),
        st.builds(c_operator, PARTS, inner),
        st.builds(b_operator, PARTS, inner),
        st.builds(d_operator, PARTS, inner),
        st.builds(d_operator, st.lists(PARTS, max_size=2), inner),
        st.builds(Formula.plethysm, inner, ALPHABETS),
        st.builds(Formula.truncate, inner, st.integers(1, 4)),
        st.builds(lambda F, values: F.subs(**values), inner, MONOMIALS),
    )


def _is_small(F):
    return tree_of(F).top <= 4


FORMULAS = st.recursive(LEAVES, lambda inner: _steps(inner.filter(_is_small)), max_leaves=4).filter(
    _is_small
)
