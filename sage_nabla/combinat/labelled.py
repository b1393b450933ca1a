"""Labelled weakly nested Dyck families: the objects of the Loehr–Warrington formula."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, islice, pairwise
from typing import TYPE_CHECKING, Any

from ..core.arguments import read_integer
from ..core.introspection import constructible
from ..core.limits import require_size
from ..core.reading import read_shape
from ..core.shapes import Shape, adj, sgn
from ..glue.sage import ZZ, Integer, ParkingFunction
from ..graphics import path_pictures, text_art
from ..graphics.pairs import PAIRS_OF_STEPS, chosen_pairs
from ..graphics.scene import Scene
from .families import LambdaFamily
from .nested import NestedDyckFamilies, NestedDyckFamily, labelling_sum
from .paths.labellings import Labellings, Labels, reading_order
from .paths.words import Point, Step, Words, points_by_path, rising_steps
from .structures import FiniteSet, Item, unchecked


@lru_cache(maxsize=256)
def _labellings(family: NestedDyckFamily) -> Labellings:
    return Labellings(family.paths())


def _read_sizes(given: Any, name: str) -> tuple[int, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a list of integers, not {given!r}")
    return tuple(read_integer(size, f"each entry of {name}", 0) for size in given)


def _read_labels(family: NestedDyckFamily, given: Any) -> Labels:
    """From one list for each path, bottom to top."""
    lists = [list(labels) for labels in given]
    expected = [word.count("N") for word in family.paths()]
    if [len(labels) for labels in lists] != expected:
        raise ValueError(f"give one list of labels for each path, of the lengths {expected}")
    labels = tuple(
        read_integer(lists[path][row - path], f"the label of path {path} in row {row}", 1, 10**6)
        for row, path, _, _ in _labellings(family).steps
    )
    _labellings(family).require_valid(labels)
    return labels


def _labelled(family: NestedDyckFamily, labels: Labels) -> Any:
    counts = Counter(labels)
    content = [counts[label] for label in range(1, max(labels, default=0) + 1)]
    return unchecked(LabelledNestedDyckPaths(family.parent().shape, content), (family, labels))


def _numbered(family: NestedDyckFamily, order: Iterable[int]) -> Any:
    """The standard labelling that gives 1, 2, ... to the steps in this order."""
    label = {step: number for number, step in enumerate(order, 1)}
    return _labelled(family, tuple(label[step] for step in range(len(label))))


def from_schroeder_words(shape: Shape, words: Words) -> Any:
    steps = rising_steps(words)
    order = reading_order(steps)
    north, diagonal = ([i for i in order if steps[i].letter == letter] for letter in "ND")
    family = unchecked(NestedDyckFamilies(shape), tuple(word.replace("D", "NE") for word in words))
    return _numbered(family, north[::-1] + diagonal)


@constructible
class LabelledNestedDyckPath(Item):
    """A weakly nested `λ`-family of Dyck paths with a positive label on each north step.

    Labels increase up a column of one path. A step of an outer path that stands on a step of an
    inner one has no larger a label than it.

    INPUT:

    - ``la``, ``paths`` -- as in ``NestedDyckFamily``
    - ``labels`` -- for each path, its labels from bottom to top

    The picture takes the option ``dinv_pairs``, as for a ``LambdaFamily``.

    EXAMPLES::

        sage: figure3 = LabelledNestedDyckPath(
        ....:     [5, 3, 3, 2],
        ....:     ["NNENNEENNNEEENEE", "", "", "NNNEEENE", "NE"],
        ....:     [[3, 7, 1, 2, 1, 2, 4, 1], [], [], [2, 3, 4, 3], [5]])
        sage: figure3.area(), figure3.dinv()
        (14, 19)
    """

    if TYPE_CHECKING:

        def __init__(self, la: Any, paths: Any, labels: Any) -> None: ...

    @staticmethod
    def __classcall_private__(cls: type, la: Any, paths: Any, labels: Any) -> Any:
        family = NestedDyckFamily(la, paths)
        return _labelled(family, _read_labels(family, labels))

    def _arguments(self) -> tuple[Any, ...]:
        return self.parent().shape, self.family().paths(), self.labels()

    def _repr_(self) -> str:
        shape, words, labels = self._arguments()
        return f"LabelledNestedDyckPath({list(shape)}, {list(words)}, {labels})"

    def _labelled_steps(self) -> dict[Any, int]:
        family, labels = self._data
        return dict(zip(_labellings(family).steps, labels, strict=True))

    def family(self) -> NestedDyckFamily:
        """The paths without their labels.

        EXAMPLES::

            sage: LabelledNestedDyckPath([1, 1], ["NENE"], [[2, 1]]).family()
            NestedDyckFamily([1, 1], ['NENE'])
        """
        return self._data[0]

    def labels(self) -> list[list[int]]:
        """For each path, its labels from bottom to top.

        EXAMPLES::

            sage: LabelledNestedDyckPaths([2]).first().labels()
            [[1, 2], []]
        """
        lists: list[list[int]] = [[] for _ in self.family().paths()]
        for step, label in self._labelled_steps().items():
            lists[step.path].append(label)
        return lists

    def content(self) -> list[int]:
        """How often 1, 2, ... occur as labels: the exponents of `x^w`.

        EXAMPLES::

            sage: LabelledNestedDyckPath([1, 1], ["NENE"], [[3, 1]]).content()
            [1, 0, 1]
        """
        return list(self.parent().content)

    def area(self) -> Any:
        """The area of the family.

        EXAMPLES::

            sage: LabelledNestedDyckPath([1, 1], ["NNEE"], [[1, 2]]).area()
            1
        """
        return self.family().area()

    def dinv_pairs(self) -> list[tuple[Step, Step]]:
        """The pairs of north steps that count for dinv, each in order of row and then path.

        Either they are equally high and the later has the larger label, or the earlier is one
        higher and has the larger label.

        EXAMPLES::

            sage: len(LabelledNestedDyckPath([1, 1], ["NENE"], [[1, 2]]).dinv_pairs())
            1
        """
        family, labels = self._data
        steps = _labellings(family).steps
        return [(steps[i], steps[j]) for i, j in _labellings(family).dinv_pairs(labels)]

    def dinv(self) -> Any:
        """`adj(λ)` plus the number of dinv pairs.

        EXAMPLES::

            sage: LabelledNestedDyckPath([1, 1], ["NENE"], [[2, 1]]).dinv()
            0
        """
        return Integer(adj(self.parent().shape) + len(self.dinv_pairs()))

    def reading_word(self) -> list[int]:
        """The labels, diagonal by diagonal from the highest, each from the top down.

        EXAMPLES::

            sage: LabelledNestedDyckPath([1, 1, 1], ["NNEENE"], [[1, 3, 1]]).reading_word()
            [3, 1, 1]
        """
        family, labels = self._data
        return [labels[i] for i in reading_order(_labellings(family).steps)]

    def standardization(self) -> LabelledNestedDyckPath:
        """The standard labelling that numbers equal labels in the order of reading.

        EXAMPLES::

            sage: labelled = LabelledNestedDyckPath([1, 1, 1], ["NNEENE"], [[1, 3, 1]])
            sage: labelled.standardization().labels()
            [[2, 3, 1]]
        """
        family, labels = self._data
        return _numbered(
            family, sorted(reading_order(_labellings(family).steps), key=labels.__getitem__)
        )

    def is_shuffle(self, mu: Any, eta: Any = ()) -> bool:
        """Whether the labelling is standard and reads as a `μ,η`-shuffle.

        The lowest labels form runs of sizes `η₁`, `η₂`, ..., each read in decreasing order. The
        rest form runs of sizes `μ₁`, `μ₂`, ..., each read in increasing order.

        EXAMPLES::

            sage: labelled = LabelledNestedDyckPath([1, 1], ["NNEE"], [[1, 2]])
            sage: labelled.is_shuffle([], [2]), labelled.is_shuffle([2], [])
            (True, False)
        """
        rising, falling = _read_sizes(mu, "mu"), _read_sizes(eta, "eta")
        word = self.reading_word()
        if sum(rising + falling) != len(word):
            raise ValueError(f"the sizes of mu and eta must add up to {len(word)}")
        if sorted(word) != list(range(1, len(word) + 1)):
            return False
        places, first = sorted(range(len(word)), key=word.__getitem__), 0
        for run, size in enumerate(falling + rising):
            if any(
                (a < b) == (run < len(falling)) for a, b in pairwise(places[first : first + size])
            ):
                return False
            first += size
        return True

    def to_family(self, d: int) -> Any:
        """The Schröder family of a `(d),(n − d)`-shuffle, as in the proof of Theorem 1.1.

        Each step with a label above `n − d` merges with the east step after it into a diagonal.

        EXAMPLES::

            sage: LabelledNestedDyckPath([1, 1], ["NNEE"], [[1, 2]]).to_family(1)
            LambdaFamily([1, 1], ['NDE'])
        """
        shape, words, labels = self._arguments()
        n = sum(shape)
        d = read_integer(d, "d", 0, n)
        if not self.is_shuffle([d], [n - d]):
            raise ValueError(
                f"the reading word {self.reading_word()} is no ({d}),({n - d})-shuffle"
            )
        marked = (
            word.replace("N", "{}").format(*("D" if label > n - d else "N" for label in own))
            for word, own in zip(words, labels, strict=True)
        )
        return LambdaFamily(shape, [word.replace("DE", "D") for word in marked])

    def to_parking_function(self) -> Any:
        """For `λ = (1ⁿ)` and standard labels, Sage's parking function with the same area and dinv.

        Calling the parent goes back.

        EXAMPLES::

            sage: labelled = LabelledNestedDyckPaths([1, 1, 1])(ParkingFunction([1, 3, 1]))
            sage: labelled
            LabelledNestedDyckPath([1, 1, 1], ['NNEENE'], [[1, 3, 2]])
            sage: labelled.to_parking_function()
            [1, 3, 1]
        """
        shape = self.parent().shape
        if any(part > 1 for part in shape):
            raise ValueError(f"only the shape (1^n) has parking functions, not {list(shape)}")
        if any(count != 1 for count in self.content()):
            raise ValueError("a parking function has each label once; use standardization() first")
        column = {label: step.row - step.height for step, label in self._labelled_steps().items()}
        return ParkingFunction([column[label] + 1 for label in sorted(column)])

    def _routes(self) -> list[list[Point]]:
        return list(points_by_path(self.family().paths()))

    def _scene(self, dinv_pairs: Any = False) -> Scene:
        pairs = chosen_pairs(dinv_pairs, self.dinv_pairs, self._labelled_steps(), *PAIRS_OF_STEPS)
        return path_pictures.family(self._routes(), 1, pairs, self._labelled_steps())

    def _text_art(self) -> list[str]:
        return text_art.family(self._routes(), 1, self._labelled_steps())


@constructible
class LabelledNestedDyckPaths(FiniteSet):
    """The labelled weakly nested `λ`-families of Dyck paths, standard or of a given content.

    INPUT:

    - ``la`` -- a partition of `n`
    - ``content`` -- how often 1, 2, ... occur as labels (default: each of 1, ..., `n` once)
    - ``paths`` -- (optional) the words of one family, to have only its labellings

    EXAMPLES::

        sage: LabelledNestedDyckPaths([1, 1], content=[2]).list()
        [LabelledNestedDyckPath([1, 1], ['NENE'], [[1, 1]])]
    """

    Element = LabelledNestedDyckPath

    @staticmethod
    def __classcall_private__(cls: type, la: Any, content: Any = None, paths: Any = None) -> Any:
        shape = read_shape(la)
        sizes = [1] * sum(shape) if content is None else list(_read_sizes(content, "content"))
        if sum(sizes) != sum(shape):
            raise ValueError(f"the content must add up to {sum(shape)}, not {sum(sizes)}")
        while sizes and not sizes[-1]:
            sizes.pop()
        words = None if paths is None else NestedDyckFamily(shape, paths).paths()
        return FiniteSet.__classcall__(cls, shape, tuple(sizes), words)

    def __init__(self, la: Any, content: Any = None, paths: Any = None) -> None:
        self.shape, self.content, self._words = la, content, paths
        super().__init__(sum(la), None if paths is None else LabelledNestedDyckPaths(la, content))

    def _repr_(self) -> str:
        which = "Dyck families" if self._words is None else f"paths {list(self._words)}"
        return f"Labelled {which} of shape {list(self.shape)} and content {list(self.content)}"

    def _read(self, data: Any) -> Any:
        """From a pair (paths, labels), or from a parking function."""
        if isinstance(data, ParkingFunction):
            data = data.to_dyck_word(), [list(data.to_labelling_permutation())] if len(data) else []
        pair = list(islice(data, 3)) if isinstance(data, Iterable) else []
        if len(pair) != 2 or pair[0] in ZZ:
            raise TypeError(
                f"expected a pair (paths, labels) or a ParkingFunction, not {data!r}; "
                "for a list of preferred places, use ParkingFunction(list)"
            )
        paths, labels = pair
        family = NestedDyckFamily(self.shape, paths)
        read = _read_labels(family, labels)
        if (element := _labelled(family, read)).parent() is not self:
            raise ValueError(f"{element} is not in {self}")
        return family, read

    def _admits(self, element: Any) -> bool:
        return self._words in (None, element.family().paths())

    def families(self) -> Any:
        """The set of weakly nested families, without labels.

        EXAMPLES::

            sage: LabelledNestedDyckPaths([2, 2]).families()
            Weakly nested Dyck families of shape [2, 2]
        """
        return NestedDyckFamilies(self.shape)

    def _own_families(self) -> Iterator[NestedDyckFamily]:
        return iter(self.families() if self._words is None else [self.families()(self._words)])

    def __iter__(self) -> Iterator[LabelledNestedDyckPath]:
        for family in self._own_families():
            for labels in _labellings(family).with_content(self.content):
                yield self._make((family, labels))

    def cardinality(self) -> Any:
        """The number of labelled families.

        EXAMPLES::

            sage: LabelledNestedDyckPaths([1] * 4).cardinality()
            125
        """
        return Integer(max(self._counts_so_far()))

    def _counts_so_far(self) -> Iterator[int]:
        require_size("labellings" if self._words is None else "nested", self._size)
        counts = (_labellings(f).count_by_dinv([self.content], 0)[0] for f in self._own_families())
        return accumulate(counts)

    def shuffles(self, mu: Any, eta: Any = ()) -> Iterator[LabelledNestedDyckPath]:
        """The elements whose reading word is a `μ,η`-shuffle; see ``is_shuffle``.

        EXAMPLES::

            sage: len(list(LabelledNestedDyckPaths([1, 1, 1]).shuffles([1], [2])))
            10
        """
        return (labelled for labelled in self if labelled.is_shuffle(mu, eta))

    def symmetric_function(self) -> Any:
        """The right side of Theorem 2.1, `sgn(λ) Σ q^area t^dinv x^w`, in the Schur basis.

        The sum is over the labellings of every content, whatever the content of this set.

        EXAMPLES::

            sage: LabelledNestedDyckPaths([3, 1]).symmetric_function() == nabla([3, 1])
            True
        """
        families = ((family.paths(), int(family.area())) for family in self._own_families())
        return sgn(self.shape) * labelling_sum(self.shape, families)
