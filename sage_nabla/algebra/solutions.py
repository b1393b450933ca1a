"""The operators on columns, with q and t as indeterminates: by the engine or by definition."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ..core.arrays import Coefficients
from ..core.cache import remember
from ..core.shapes import Shape, partitions
from ..glue.rings import BYTES_PER_TERM, FIELD, SCHUR, SYM, QQ_qt, fractions
from ..glue.sage import Partition
from . import definitions
from .modular import operators as engine
from .modular.weights import Expansion

#: Coefficients in Frac(QQ[q,t]).
Image = dict[Shape, Any]
Columns = Sequence[Expansion]

#: Columns solved together share the Pieri coefficients, but all their samples are kept at once.
_COLUMNS_AT_ONCE = 8


def column_as_function(column: Expansion, basis: Any) -> Any:
    """A column as an element of a basis over Frac(QQ[q,t])."""
    return basis.sum(FIELD(QQ_qt(dict(p))) * basis(list(la)) for la, p in column.items())


def _frozen(column: Expansion) -> Hashable:
    return frozenset((la, frozenset(p.items())) for la, p in column.items())


def _term_count(column: Expansion) -> int:
    return sum(map(len, column.values()))


class Operator:
    """A linear operator that raises the degree by ``shift``."""

    shift = 0

    def key(self) -> Hashable:
        return self

    def eigenvalue(self) -> definitions.Eigenvalue:
        """The eigenvalue on the H̃_μ, for an operator that keeps the degree."""
        raise NotImplementedError

    def by_definition(self, g: Any) -> Any:
        return definitions.diagonal(self.eigenvalue(), g)

    def by_engine(self, n: int, columns: Columns, basis: str) -> Iterator[Coefficients]:
        raise NotImplementedError

    def _scale(self, basis: str, mu: Shape) -> Any:
        """What the engine's output for μ must be multiplied by."""
        return FIELD.one() / Partition(mu).centralizer_size() if basis == "p" else 1

    def _solve(self, n: int, columns: Columns, basis: str, algorithm: str) -> list[Image]:
        if algorithm == "sage" or n == 0:
            target = SYM.macdonald().Ht() if basis == "Ht" else getattr(SYM, basis)()
            images = (target(self.by_definition(column_as_function(g, SCHUR))) for g in columns)
            return [{tuple(map(int, la)): c for la, c in image} for image in images]
        values = (
            value for group in self.by_engine(n, columns, basis) for value in fractions(group)
        )
        shapes = partitions(n + self.shift)
        return [
            {
                la: c if (scale := self._scale(basis, la)) == 1 else c * scale
                for la, c in zip(shapes, islice(values, len(shapes)), strict=False)
                if c
            }
            for _ in columns
        ]

    def images(self, n: int, columns: Columns, basis: str, algorithm: str) -> Iterator[Image]:
        """The images of some Schur expansions of degree n, in a classical basis or in ``'Ht'``."""
        for first in range(0, len(columns), _COLUMNS_AT_ONCE):
            some = columns[first : first + _COLUMNS_AT_ONCE]

            def compute(some: Columns = some) -> tuple[list[Image], int]:
                images = self._solve(n, some, basis, algorithm)
                terms = sum(
                    c.numerator().number_of_terms() + c.denominator().number_of_terms()
                    for image in images
                    for c in image.values()
                )
                return images, BYTES_PER_TERM * (terms + 4 * sum(map(_term_count, some)))

            yield from remember((self.key(), basis, algorithm, *map(_frozen, some)), compute)


@dataclass(frozen=True)
class Nabla(Operator):
    power: int

    def eigenvalue(self) -> definitions.Eigenvalue:
        return definitions.nabla_eigenvalue(self.power)

    def by_engine(self, n: int, columns: Columns, basis: str) -> Iterator[Coefficients]:
        if basis == "Ht":
            return engine.Ht_numerators(n, columns)
        return engine.nabla(n, columns, basis, self.power)

    def _scale(self, basis: str, mu: Shape) -> Any:
        if basis != "Ht":
            return super()._scale(basis, mu)
        (q, t), diagram = QQ_qt.gens(), Partition(mu)
        hooks = [(diagram.arm_length(*cell), diagram.leg_length(*cell)) for cell in diagram.cells()]
        # For one cell, upper · lower is this product over t^(2l + 1).
        binomials = QQ_qt.prod((t ** (l + 1) - q**a) * (t**l - q ** (a + 1)) for a, l in hooks)
        return self.eigenvalue()(diagram) * t ** (diagram.weighted_size() + sum(mu)) / binomials


@dataclass(frozen=True)
class Pi(Operator):
    def eigenvalue(self) -> definitions.Eigenvalue:
        return definitions.pi_eigenvalue

    def by_engine(self, n: int, columns: Columns, basis: str) -> Iterator[Coefficients]:
        return engine.pi(n, columns, basis)


@dataclass(frozen=True)
class Delta(Operator):
    f: Expansion  #: in the e basis
    prime: bool

    def key(self) -> Hashable:
        return Delta, _frozen(self.f), self.prime

    def eigenvalue(self) -> definitions.Eigenvalue:
        f = column_as_function(self.f, SYM.elementary())
        return definitions.delta_eigenvalue(f, self.prime)

    def by_engine(self, n: int, columns: Columns, basis: str) -> Iterator[Coefficients]:
        f = {rho: c for rho, c in self.f.items() if max(rho, default=0) <= n}
        return engine.delta(n, columns, basis, f, self.prime) if f else iter(())


@dataclass(frozen=True)
class Theta(Operator):
    f: Expansion  #: in the Schur basis, of degree ``shift`` ≥ 1
    shift: int

    def key(self) -> Hashable:
        return Theta, _frozen(self.f)

    def by_definition(self, g: Any) -> Any:
        if g.degree() == 0:
            return SCHUR.zero()
        return definitions.theta(column_as_function(self.f, SCHUR), g)

    def by_engine(self, n: int, columns: Columns, basis: str) -> Iterator[Coefficients]:
        return engine.theta(n, columns, basis, self.shift, self.f)
