"""λ-families of Schröder paths: the left side of Theorem 1.1."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core import progress
from ..core.arguments import read_choice, read_integer
from ..core.arrays import Coefficients
from ..core.introspection import constructible
from ..core.limits import can_sweep, require_listable, require_size, size_limit
from ..core.reading import read_shape
from ..core.shapes import Shape, adj, is_square
from ..glue.rings import ZZ_zqt, zqt_polynomial
from ..glue.sage import Integer, Partition, randrange
from ..graphics import path_pictures, text_art
from ..graphics.pairs import PAIRS_OF_STEPS, chosen_pairs
from ..graphics.scene import Scene
from .chance import LogWeights, choice
from .dominoes.carriers import dominoes_of_words
from .dyck_words import as_words, to_dyck_words
from .paths import determinants, listing, ranking, weighted
from .paths import words as paths
from .paths.fibres import ListedFibre, SweptFibre
from .paths.statistics import Statistics
from .paths.sweep import sweep
from .paths.words import Point, Step, Words
from .structures import CountedSet, Item, unchecked


class Weighted(Item):
    """An element with the three statistics."""

    def weight(self) -> Any:
        """The monomial `z^diags q^area t^dinv`.

        EXAMPLES::

            sage: LambdaFamily([1, 1], ["NDE"]).weight()
            z*q
        """
        return ZZ_zqt({(self.diags(), self.area(), self.dinv()): 1})


@constructible
class LambdaFamily(Weighted):
    """A `λ`-family: disjoint Schröder paths, with path `j` from `(j, j)` to `(j + n_j, j + n_j)`.

    INPUT:

    - ``la`` -- a partition, whose border strips have the lengths `n_j`
    - ``paths`` -- a word in N, E and D for each `j`; it is empty where `n_j` is 0. A path without
      D may be a Sage ``DyckWord``.
    - ``power`` -- `m`, for the families that belong to `∇^m`; see ``LambdaFamilies``

    The picture takes the option ``dinv_pairs``. ``True`` joins the steps of every pair, and
    ``(row, path)`` only those of the pairs that have this step.

    EXAMPLES::

        sage: paths = ["NNNNNNEDENEEDEEE", "NNNDNEEDEE", "", "NENED"]
        sage: family = LambdaFamily([4, 4, 3, 3, 3, 1], paths)
        sage: family.diags(), family.area(), family.dinv()
        (5, 38, 35)
        sage: LambdaFamily([2], ["DD", ""])
        Traceback (most recent call last):
        ...
        ValueError: paths 0 and 1 touch at (1, 1)
    """

    if TYPE_CHECKING:

        def __init__(self, la: Any, paths: Any, power: int = 1) -> None: ...

    @staticmethod
    def __classcall_private__(cls: type, la: Any, paths: Any, power: int = 1) -> Any:
        return LambdaFamilies(la, power=power)(paths)

    def _arguments(self) -> tuple[Any, ...]:
        return self.parent().shape, self._data, self.parent().power

    def _repr_(self) -> str:
        shape, words, power = self._arguments()
        option = f", power={power}" if power > 1 else ""
        return f"LambdaFamily({list(shape)}, {list(words)}{option})"

    def _steps(self) -> list[Step]:
        return paths.rising_steps(self._data, self.parent().power)

    def paths(self) -> Words:
        """The word of each path, the outermost first.

        EXAMPLES::

            sage: LambdaFamily([2], ["NDE", ""]).paths()
            ('NDE', '')
        """
        return self._data

    def diags(self) -> Any:
        """The number of diagonal steps.

        EXAMPLES::

            sage: LambdaFamily([2, 2], ["NDDE", "D"]).diags()
            3
        """
        return Integer(paths.diags(self._data))

    def area(self) -> Any:
        """The sum of the heights `y − x` at which the N and D steps start.

        EXAMPLES::

            sage: LambdaFamily([2, 2], ["NDDE", "D"]).area()
            2
        """
        return Integer(paths.area(self._steps()))

    def dinv(self) -> Any:
        """`adj(λ)` plus the number of dinv pairs.

        EXAMPLES::

            sage: LambdaFamily([2, 2], ["NDDE", "D"]).dinv()
            2
        """
        parent = self.parent()
        return Integer(adj(parent.shape) + paths.dinv_pair_count(self._steps(), parent.power))

    def dinv_pairs(self) -> list[tuple[Step, Step]]:
        """The pairs of N or D steps that count for dinv.

        Either the two are equally high and the one in the lower row is N, or the first is one
        higher and in no higher row, and the second is N. With ``power`` above 1, a pair is listed
        as often as it counts.

        EXAMPLES::

            sage: LambdaFamily([1, 1], ["NED"]).dinv_pairs()
            [(Step(row=0, path=0, height=0, letter='N'), Step(row=1, path=0, height=0, letter='D'))]
        """
        power = self.parent().power
        return [
            (a, b)
            for a, b in combinations(self._steps(), 2)
            for _ in range(
                paths.pair_weight(a.height - b.height, a.letter == "N", b.letter == "N", power)
            )
        ]

    def area_array(self) -> list[list[tuple[int, bool]]]:
        """For each path and each of its rows: the height, and whether the paper bars it for a D.

        The first entry for path `j` belongs to row `j`. ``LambdaFamilies.from_area_array`` goes
        back.

        EXAMPLES::

            sage: LambdaFamily([2], ["NDE", ""]).area_array()
            [[(0, False), (1, True)], []]
        """
        array: list[list[tuple[int, bool]]] = [[] for _ in self._data]
        for step in self._steps():
            array[step.path].append((step.height, step.letter == "D"))
        return array

    def _require_power_one(self) -> Shape:
        if self.parent().power != 1:
            raise ValueError("this bijection is defined for families of power 1 only")
        return self.parent().shape

    def to_dyck_words(self) -> list[Any]:
        """A Sage ``DyckWord`` for each path, if there is no diagonal step.

        For `λ = (1ⁿ)` the one word has the same area and dinv. Calling the parent goes back.

        EXAMPLES::

            sage: family = LambdaFamilies([1, 1, 1])(DyckWord([1, 1, 0, 0, 1, 0])); family
            LambdaFamily([1, 1, 1], ['NNEENE'])
            sage: (word,) = family.to_dyck_words()
            sage: (word.area(), word.dinv()) == (family.area(), family.dinv())
            True
        """
        self._require_power_one()
        return to_dyck_words(self._data)

    def to_tiling(self) -> Any:
        """The domino tiling of `R_λ` that has these paths.

        EXAMPLES::

            sage: LambdaFamily([1], ["D"]).to_tiling()
            Tiling of R_[1]: H(-1, 0) Hc(-1, 1)
        """
        from .tilings import DominoTilings

        tilings = DominoTilings(self._require_power_one())
        return unchecked(tilings, dominoes_of_words(tilings.region(), self._data))

    def to_labelled_family(self) -> Any:
        """The labelled Dyck family that the proof of Theorem 1.1 matches with this one.

        Each D becomes NE, and the reading word is a `(d),(n − d)`-shuffle for `d` = ``diags()``.

        EXAMPLES::

            sage: LambdaFamily([1, 1], ["NDE"]).to_labelled_family()
            LabelledNestedDyckPath([1, 1], ['NNEE'], [[1, 2]])
        """
        from .labelled import from_schroeder_words

        return from_schroeder_words(self._require_power_one(), self._data)

    def _routes(self) -> list[list[Point]]:
        return list(paths.points_by_path(self._data, self.parent().power))

    def _scene(self, dinv_pairs: Any = False) -> Scene:
        pairs = chosen_pairs(dinv_pairs, self.dinv_pairs, self._steps(), *PAIRS_OF_STEPS)
        return path_pictures.family(self._routes(), self.parent().power, pairs)

    def _text_art(self) -> list[str]:
        return text_art.family(self._routes(), self.parent().power)


@constructible
class LambdaFamilies(CountedSet):
    """The `λ`-families of Schröder paths, `S_λ`, or those with given statistics.

    INPUT:

    - ``la`` -- a partition
    - ``diags`` -- (optional) the number `d` of diagonal steps, between 0 and the size of `λ`
    - ``power`` -- `m ≥ 1` (default: 1), for the families that belong to `∇^m`. Path `j` then goes
      from `(mj, j)` to `(m(j + n_j), j + n_j)`, and the height of `(x, y)` is `my − x`.
    - ``area``, ``dinv`` -- (optional) their values. Such a fibre is counted, listed and sampled
      without passing through the other families, if ``power`` is 1. It has an order of its own.

    EXAMPLES::

        sage: LambdaFamilies([2]).list()
        [LambdaFamily([2], ['NDE', '']), LambdaFamily([2], ['NNEE', ''])]
        sage: ["NDE", ""] in LambdaFamilies([2], diags=0)
        False
        sage: LambdaFamilies([4, 4, 3, 3, 3, 1], 5, area=38, dinv=35).cardinality()
        6570
    """

    Element = LambdaFamily

    @staticmethod
    def __classcall_private__(
        cls: type, la: Any, diags: Any = None, power: int = 1, *, area: Any = None, dinv: Any = None
    ) -> Any:
        shape = read_shape(la)
        power = read_integer(power, "power", 1)
        require_size("partition", sum(shape) * power, f"with power {power}, the ")
        wanted = Statistics.read(shape, diags, area, dinv)
        return CountedSet.__classcall__(cls, shape, wanted.diags, power, **wanted.beyond_diags())

    def __init__(
        self, la: Any, diags: Any = None, power: int = 1, *, area: Any = None, dinv: Any = None
    ) -> None:
        self.shape, self.power, self.wanted = la, power, Statistics(diags, area, dinv)
        self._diags, self._is_fibre = diags, bool(self.wanted.beyond_diags())
        super().__init__(sum(la), LambdaFamilies(la, power=power) if self.wanted.given() else None)

    def _repr_(self) -> str:
        kind = f"{self.power}-Schröder" if self.power > 1 else "Schröder"
        restriction = self.wanted.in_words("diagonal steps")
        return f"Families of {kind} paths of shape {list(self.shape)}{restriction}"

    def _read(self, data: Any) -> Words:
        words = paths.read_words(self.shape, as_words(data), "NED", self.power)
        paths.require_disjoint(words, self.power)
        return words

    def _admits(self, element: Any) -> bool:
        return self.wanted.hold_for(element)

    @cached_property
    def _fibre(self) -> SweptFibre | ListedFibre:
        if read_algorithm(self, None) == "sweep":
            return SweptFibre(self.shape, self.wanted)
        return ListedFibre(self.shape, self.power, self.wanted)

    def __iter__(self) -> Iterator[LambdaFamily]:
        if self._is_fibre:
            return map(self._unrank, range(self._fibre.count))
        return map(self._make, listing.schroeder_families(self.shape, self.power, self._diags))

    def __bool__(self) -> bool:
        if self._diags is None or self._size * self.power > size_limit("count by diags"):
            return super().__bool__()
        return bool(self.cardinality())  # the search for a first family could be long

    def _lattice(self) -> determinants.Lattice:
        return determinants.lattice_for(self.shape, self.power, self._diags, "rank")

    def _unrank(self, place: int) -> LambdaFamily:
        if self._is_fibre:
            return self._make(self._fibre.unrank(place))
        return self._make(ranking.unrank(self._lattice(), self._diags, place))

    def _rank(self, element: Any) -> int:
        if self._is_fibre:
            return self._fibre.rank(element.paths())
        return ranking.rank(self._lattice(), self._diags, element.paths())

    def partition(self) -> Any:
        """The partition `λ`.

        EXAMPLES::

            sage: LambdaFamilies("2^3,1").partition()
            [2, 2, 2, 1]
        """
        return Partition(self.shape)

    def cardinality(self) -> Any:
        """The number of families.

        EXAMPLES::

            sage: LambdaFamilies([4, 4, 3, 3, 3, 1]).cardinality()
            5260608
            sage: LambdaFamilies([20] * 20).cardinality() == 2^210
            True
        """
        if self._is_fibre:
            return Integer(self._fibre.count)
        return determinants.count(self.shape, self.power, self._diags)

    def random_element(self, *, z: Any = 1, q: Any = 1, t: Any = 1) -> LambdaFamily:
        """A random family, in proportion to `z^diags q^area t^dinv`. By default it is uniform.

        The weights are positive numbers. With any but 1, `λ` must be a square or within the limit
        of ``generating_polynomial``. The result is repeatable under ``set_random_seed``.

        EXAMPLES::

            sage: LambdaFamilies([5, 4, 3, 2, 1], diags=7).random_element().diags()
            7
            sage: LambdaFamilies([1] * 4).random_element(q=10^100)
            LambdaFamily([1, 1, 1, 1], ['NNN...EEE'])
        """
        weights = LogWeights.read(z, q, t)
        # The weight of a statistic that is fixed makes no difference.
        is_uniform = not any(own for own, x in zip(weights, self.wanted, strict=True) if x is None)
        if is_uniform and not self._is_fibre:
            return self._make(determinants.sample(self.shape, self.power, self._diags))
        if self.ambient is not self and not self:
            raise determinants.NoFamily(f"the set is empty: {self}")
        if is_uniform:
            return self._unrank(randrange(self._fibre.count))
        if self.ambient is self and self.power == 1 and is_square(self.shape):
            from .aztec import AztecDiamondTilings

            return AztecDiamondTilings(len(self.shape)).random_element(z=z, q=q, t=t).to_family()
        if read_algorithm(self, None) == "sweep" and not self._is_fibre:
            return self._make(weighted.sample(self.shape, weights, self._diags))
        # All families with the same three statistics are equally likely.
        statistics, counts = self._coefficients(None).terms()
        d, area, dinv = statistics[choice(np.log(counts) + statistics @ weights)]
        return LambdaFamilies(self.shape, d, self.power, area=area, dinv=dinv).random_element()

    def from_area_array(self, array: Any) -> LambdaFamily:
        """The family with this ``area_array``.

        EXAMPLES::

            sage: LambdaFamilies([2]).from_area_array([[(0, False), (1, True)], []])
            LambdaFamily([2], ['NDE', ''])
        """
        words = []
        for j, entries in enumerate(array):
            word, reached = "", 0
            for row, entry in enumerate(entries, j):
                place = f"the entry of path {j} in row {row}"
                if not isinstance(entry, tuple | list) or len(entry) != 2:
                    raise TypeError(f"{place} must be a pair (height, barred), not {entry!r}")
                height = read_integer(entry[0], place, 0, reached)
                word += "E" * (reached - height) + ("D" if entry[1] else "N")
                reached = height + self.power - bool(entry[1])
            words.append(word + "E" * reached)
        return self(words)

    def _coefficients(self, algorithm: str | None) -> Coefficients:
        if read_algorithm(self, algorithm) == "enumerate":
            with progress.shown("listing"):
                progress.expect(int(determinants.count(self.shape, self.power, self._diags)))
                found = listing.enumerate_weights(self.shape, self.power, self._diags)
        else:
            found = sweep(self.shape)
        return found.restricted(*self.wanted)

    def generating_polynomial(self, algorithm: str | None = None) -> Any:
        """The sum of `z^diags q^area t^dinv` over the set, in ZZ[z,q,t]. For `S_λ` it is `P_λ`.

        The ``algorithm`` is ``'sweep'`` (default), which lists no family, or ``'enumerate'``,
        which adds up the statistics one family at a time. A ``power`` above 1 has only the second.

        EXAMPLES::

            sage: LambdaFamilies([1, 1]).generating_polynomial()
            z^2 + z*q + z*t + z + q + t
            sage: LambdaFamilies([1, 1], diags=1).generating_polynomial(algorithm="enumerate")
            z*q + z*t + z
        """
        return zqt_polynomial(self._coefficients(algorithm))


def read_algorithm(families: LambdaFamilies, algorithm: str | None) -> str:
    """The algorithm for the generating polynomial, once the set is known to be small enough."""
    choices = ("sweep", "enumerate") if families.power == 1 else ("enumerate",)
    algorithm, size = read_choice(algorithm, "algorithm", *choices), sum(families.shape)
    if algorithm == "enumerate":
        require_listable(
            int(determinants.count(families.shape, families.power, families.wanted.diags)), size
        )
    elif not can_sweep(size, families.ambient.cardinality):
        require_size("sweep", size)
    return algorithm
