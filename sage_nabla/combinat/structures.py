"""The Sage plumbing that all the finite sets and their elements share."""

from __future__ import annotations

from typing import Any

from .._sage import (
    Element,
    FiniteEnumeratedSets,
    InheritComparisonClasscallMetaclass,
    Parent,
    UniqueRepresentation,
    richcmp,
)
from ..drawable import Drawable
from ..limits import require_listable


class Item(Drawable, Element, metaclass=InheritComparisonClasscallMetaclass):
    """An immutable element. Its parent has checked the data.

    Calling a subclass goes to its ``__classcall_private__``, as is usual in Sage. Type checkers
    cannot see that, so each subclass declares the same arguments to them as ``__init__``.
    """

    def __init__(self, parent: Any, data: Any) -> None:
        Element.__init__(self, parent)
        self._data = data

    def _arguments(self) -> tuple[Any, ...]:
        """Plain data from which the public class makes this element again."""
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        # Going through the public constructor keeps old pickles valid when the insides change.
        return self.parent().Element, self._arguments()

    def __hash__(self) -> int:
        return hash(self._data)

    def _richcmp_(self, other: Item, op: int) -> bool:
        return richcmp(self._data, other._data, op)


class FiniteSet(UniqueRepresentation, Parent):
    """A finite enumerated set. With ``within``, a subset whose elements belong to that parent.

    ``__classcall_private__`` checks the arguments and puts them in a normal form for ``__init__``.
    """

    def __init__(self, size: int, within: Any = None) -> None:
        self._size, self._whole = size, self if within is None else within
        Parent.__init__(self, category=FiniteEnumeratedSets(), facade=within)

    def _make(self, data: Any) -> Any:
        return self._whole.element_class(self._whole, data)

    def _read(self, data: Any) -> Any:
        """The checked data of an element of the whole set, from what a user gave."""
        return self._whole._read(data)

    def _admits(self, element: Any) -> bool:
        """Whether an element of the whole set lies in this part of it."""
        return True

    def _element_constructor_(self, data: Any) -> Any:
        element = data if isinstance(data, Item) else self._make(self._read(data))
        if element.parent() is not self._whole or not self._admits(element):
            raise ValueError(f"{element} is not in {self}")
        return element

    def __contains__(self, data: Any) -> bool:
        try:
            self._element_constructor_(data)
        except (TypeError, ValueError):
            return False
        return True

    def __bool__(self) -> bool:
        return next(iter(self), None) is not None

    def _require_listable(self) -> None:
        require_listable(int(self.cardinality()), self._size)

    def __len__(self) -> int:
        self._require_listable()  # list() asks for the length first
        return int(self.cardinality())

    def list(self) -> Any:
        """All the elements, unless there are too many to hold.

        EXAMPLES::

            sage: LambdaFamilies([1]).list()
            [LambdaFamily([1], ['D']), LambdaFamily([1], ['NE'])]
        """
        self._require_listable()
        return list(iter(self))
