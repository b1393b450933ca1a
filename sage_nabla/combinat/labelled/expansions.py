"""A sum over labellings as a Sage symmetric function, without the algebraic side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from math import factorial
from typing import Any

from ...core import progress
from ...core.arguments import read_choice
from ...core.cache import remember
from ...core.limits import require_size
from ...core.shapes import Shape, partitions
from ...engine.solve import SAGE_TERM_COST
from ...glue import bases
from ...glue.rings import BYTES_PER_TERM, FIELD, SCHUR, SYM, QQ_qt
from ...glue.sage import Integer, Partition
from ...glue.values import Group, Substitution, Values, require_room, substituted
from ...symmetric.names import CLASSICAL
from ...symmetric.solving import coefficients
from ...symmetric.sources import Source
from .labellings import Labellings


def _image(source: Source, letter: str, values: Values | None) -> dict[Shape, Any]:
    @progress.shown("summing")
    def compute() -> tuple[dict[Shape, Any], int]:
        shapes, found = partitions(source.n), []
        factors = (1 / FIELD(Partition(mu).centralizer_size()) for mu in shapes)
        if values:
            require_room(source.reach(), values)
        for arrays in coefficients(source, letter, SAGE_TERM_COST):
            found += substituted(Group(arrays), values).fractions(
                factors if letter == "p" else None
            )
        terms = sum(c.numerator().number_of_terms() for c in found)
        return {mu: c for mu, c in zip(shapes, found, strict=True) if c}, BYTES_PER_TERM * terms

    return remember((_image, source, letter, values), compute)


def by_listing(
    n: int, summands: Iterable[tuple[Labellings, int, int]], exchanged: bool = False
) -> dict[Shape, Any]:
    """The monomial coefficients, from the labellings of some cells with a dinv and an area to add.

    That of m_μ is the sum over the labellings of content μ.
    """
    require_size("labellings", n)
    contents, bits = partitions(n), factorial(n).bit_length()
    terms = {mu: Counter[tuple[int, int]]() for mu in contents}
    for labellings, dinv, area in summands:
        for mu, packed in zip(contents, labellings.count_by_dinv(contents, bits), strict=True):
            for k, count in enumerate(Integer(packed).digits(1 << bits), dinv):
                terms[mu][(area, k) if exchanged else (k, area)] += count
    return {mu: FIELD(QQ_qt(dict(own))) for mu, own in terms.items()}


def _in_basis(letter: str, image: Mapping[Shape, Any], target: str) -> Mapping[Any, Any]:
    """By Sage, which is slow."""
    f = getattr(SYM, letter)()._from_dict({Partition(mu): c for mu, c in image.items()})
    return dict(bases.converted(f, bases.named(target)))


def is_listed(algorithm: str | None) -> bool:
    return read_choice(algorithm, "algorithm", "machine", "enumerate") == "enumerate"


def function(source: Source | Mapping[Shape, Any], basis: Any, q: Any = None, sign: int = 1) -> Any:
    """From a source, or from the monomial coefficients that listing gave."""
    basis, substitution = bases.read_basis(basis) or "s", Substitution(q, None)
    scalars = substitution.scalars(*bases.objects_among(basis))
    target = bases.Target(basis, SCHUR, scalars)
    if isinstance(source, Source) and target.letter in CLASSICAL:
        terms: Mapping[Any, Any] = _image(source, target.letter, substitution.values)
    elif isinstance(source, Source):
        terms = _in_basis("s", _image(source, "s", None), target.letter)
    else:
        terms = _in_basis("m", source, target.letter)
    if substitution.is_foreign or target.letter not in CLASSICAL or not isinstance(source, Source):
        terms = substitution.afterwards(terms)
    return target.element({mu: scalars.lift(c if sign > 0 else -c) for mu, c in terms.items()})
