"""λ-families of Schröder paths: the left side of Theorem 1.1."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import TYPE_CHECKING, Any

from ..core import progress
from ..core.arguments import read_choice, read_integer
from ..core.arrays import Coefficients
from ..core.introspection import constructible
from ..core.limits import can_sweep, require_listable, require_size, size_limit
from ..core.reading import read_shape
from ..core.shapes import Shape, adj
from ..glue.rings import ZZ_zqt, qt_polynomial, zqt_polynomial
from ..glue.sage import Integer, Partition
from ..graphics import path_pictures, text_art
from ..graphics.scene import Scene
from .dominoes.carriers import dominoes_of_words
from .paths import determinants, listing, ranking
from .paths import words as paths
from .paths.sweep import sweep
from .paths.words import Point, Step, Words
from .structures import CountedSet, Item, unchecked


class Weighted(Item):
    """An element with the three statistics."""

    def weight(self) -> Any:
        """The monomial z^diags q^area t^dinv.

        EXAMPLES::

            sage: LambdaFamily([1, 1], ["NDE"]).weight()
            z*q
        """
        return ZZ_zqt({(self.diags(), self.area(), self.dinv()): 1})


@constructible
class LambdaFamily(Weighted):
    """A λ-family: Schröder paths with no common point, path j from (j, j) to (j + n_j, j + n_j).

    INPUT:

    - ``la`` -- a partition, whose border strips have the lengths n_j
    - ``paths`` -- a word in N, E and D for each j; it is empty where n_j is 0
    - ``power`` -- m, for the families that belong to ∇^m; see ``LambdaFamilies``

    The picture takes the option ``dinv_pairs=True``, which joins the steps of each pair.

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
        """The sum of the heights y − x at which the N and D steps start.

        EXAMPLES::

            sage: LambdaFamily([2, 2], ["NDDE", "D"]).area()
            2
        """
        return Integer(paths.area(self._steps()))

    def dinv(self) -> Any:
        """adj(λ) plus the number of dinv pairs.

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

        The first entry for path j belongs to row j. ``LambdaFamilies.from_area_array`` goes back.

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

    def to_tiling(self) -> Any:
        """The domino tiling of R_λ that has these paths.

        EXAMPLES::

            sage: LambdaFamily([1], ["D"]).to_tiling()
            Tiling of R_[1]: H(-1, 0) Hc(-1, 1)
        """
        from .tilings import DominoTilings

        tilings = DominoTilings(self._require_power_one())
        return unchecked(tilings, dominoes_of_words(tilings.region(), self._data))

    def to_labelled_family(self) -> Any:
        """The labelled Dyck family that the proof of Theorem 1.1 matches with this one.

        Each D becomes NE, and the reading word is a (d),(n − d)-shuffle for d = ``diags()``.

        EXAMPLES::

            sage: LambdaFamily([1, 1], ["NDE"]).to_labelled_family()
            LabelledNestedDyckPath([1, 1], ['NNEE'], [[1, 2]])
        """
        from .labelled import from_schroeder_words

        return from_schroeder_words(self._require_power_one(), self._data)

    def _routes(self) -> list[list[Point]]:
        return list(paths.points_by_path(self._data, self.parent().power))

    def _scene(self, dinv_pairs: bool = False) -> Scene:
        return path_pictures.family(
            self._routes(), self.parent().power, self.dinv_pairs() if dinv_pairs else []
        )

    def _text_art(self) -> list[str]:
        return text_art.family(self._routes(), self.parent().power)


def read_diags(shape: Shape, diags: Any) -> int | None:
    return None if diags is None else read_integer(diags, "diags", 0, sum(shape))


@constructible
class LambdaFamilies(CountedSet):
    """The λ-families of Schröder paths, S_λ, or those with a given number of diagonal steps.

    INPUT:

    - ``la`` -- a partition
    - ``diags`` -- (optional) the number d of diagonal steps, between 0 and the size of λ
    - ``power`` -- m ≥ 1 (default: 1), for the families that belong to ∇^m. Path j then goes from
      (mj, j) to (m(j + n_j), j + n_j), and the height of (x, y) is my − x.

    EXAMPLES::

        sage: LambdaFamilies([2]).list()
        [LambdaFamily([2], ['NDE', '']), LambdaFamily([2], ['NNEE', ''])]
        sage: ["NDE", ""] in LambdaFamilies([2], diags=0)
        False
    """

    Element = LambdaFamily

    @staticmethod
    def __classcall_private__(cls: type, la: Any, diags: Any = None, power: int = 1) -> Any:
        shape = read_shape(la)
        power = read_integer(power, "power", 1)
        require_size("partition", sum(shape) * power, f"with power {power}, the ")
        return CountedSet.__classcall__(cls, shape, read_diags(shape, diags), power)

    def __init__(self, la: Any, diags: Any = None, power: int = 1) -> None:
        self.shape, self._diags, self.power = la, diags, power
        super().__init__(sum(la), None if diags is None else LambdaFamilies(la, power=power))

    def _repr_(self) -> str:
        kind = f"{self.power}-Schröder" if self.power > 1 else "Schröder"
        restriction = "" if self._diags is None else f" with {self._diags} diagonal steps"
        return f"Families of {kind} paths of shape {list(self.shape)}{restriction}"

    def _read(self, data: Any) -> Words:
        words = paths.read_words(self.shape, data, "NED", self.power)
        paths.require_disjoint(words, self.power)
        return words

    def _admits(self, element: Any) -> bool:
        return self._diags is None or element.diags() == self._diags

    def __iter__(self) -> Iterator[LambdaFamily]:
        return map(self._make, listing.schroeder_families(self.shape, self.power, self._diags))

    def __bool__(self) -> bool:
        if self._diags is None or self._size * self.power > size_limit("count by diags"):
            return super().__bool__()
        return bool(self.cardinality())  # the search for a first family could be long

    def _unrank(self, place: int) -> LambdaFamily:
        return self._make(ranking.unrank(self.shape, self.power, self._diags, place))

    def _rank(self, element: Any) -> int:
        return ranking.rank(self.shape, self.power, self._diags, element.paths())

    def partition(self) -> Any:
        """The partition λ.

        EXAMPLES::

            sage: LambdaFamilies("2^3,1").partition()
            [2, 2, 2, 1]
        """
        return Partition(self.shape)

    def cardinality(self) -> Any:
        """The number of families, as a determinant.

        EXAMPLES::

            sage: LambdaFamilies([4, 4, 3, 3, 3, 1]).cardinality()
            5260608
            sage: LambdaFamilies([20] * 20).cardinality() == 2^210
            True
        """
        return determinants.count(self.shape, self.power, self._diags)

    def random_element(self) -> LambdaFamily:
        """An exactly uniform random family, repeatable under ``set_random_seed``.

        EXAMPLES::

            sage: LambdaFamilies([5, 4, 3, 2, 1], diags=7).random_element().diags()
            7
        """
        return self._make(determinants.sample(self.shape, self.power, self._diags))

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
                progress.expect(int(self.cardinality()))
                return listing.enumerate_weights(self.shape, self.power, self._diags)
        return sweep(self.shape)

    def generating_polynomial(self, algorithm: str | None = None) -> Any:
        """The sum of z^diags q^area t^dinv over the set, in ZZ[z,q,t]. For all of S_λ it is P_λ.

        The ``algorithm`` is ``'sweep'`` (default), which lists no family, or ``'enumerate'``,
        which adds up the statistics one family at a time. A ``power`` above 1 has only the second.

        EXAMPLES::

            sage: LambdaFamilies([1, 1]).generating_polynomial()
            z^2 + z*q + z*t + z + q + t
            sage: LambdaFamilies([1, 1], diags=1).generating_polynomial(algorithm="enumerate")
            z*q + z*t + z
        """
        coefficients = self._coefficients(algorithm)
        if self._diags is None:
            return zqt_polynomial(coefficients)
        return ZZ_zqt.gen(0) ** self._diags * ZZ_zqt(qt_polynomial(coefficients, self._diags))


def read_algorithm(families: LambdaFamilies, algorithm: str | None) -> str:
    """The algorithm for the generating polynomial, once the set is known to be small enough."""
    choices = ("sweep", "enumerate") if families.power == 1 else ("enumerate",)
    algorithm, size = read_choice(algorithm, "algorithm", *choices), sum(families.shape)
    if algorithm == "enumerate":
        require_listable(int(families.cardinality()), size)
    elif not can_sweep(size, families.ambient.cardinality):
        require_size("sweep", size)
    return algorithm
