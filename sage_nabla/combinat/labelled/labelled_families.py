"""The set of labelled weakly nested Dyck families, which the Loehr–Warrington formula sums."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import accumulate, islice
from typing import Any

from ...core.introspection import constructible
from ...core.limits import require_size
from ...core.reading import read_shape
from ...core.shapes import sgn
from ...glue.sage import ZZ, Integer, ParkingFunction
from ..finite_sets import FiniteSet
from .labelled_family import (
    LabelledNestedDyckPath,
    labellings_of,
    read_labels,
    read_sizes,
    with_labels,
)
from .nested import NestedDyckFamilies, NestedDyckFamily, labelling_sum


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
        sizes = [1] * sum(shape) if content is None else list(read_sizes(content, "content"))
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
        read = read_labels(family, labels)
        if (element := with_labels(family, read)).parent() is not self:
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
            for labels in labellings_of(family).with_content(self.content):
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
        counts = (
            labellings_of(f).count_by_dinv([self.content], 0)[0] for f in self._own_families()
        )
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
