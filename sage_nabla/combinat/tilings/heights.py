"""The height function of a tiling."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ...core.introspection import documented
from ...glue.drawable import Drawable
from ...glue.sage import Integer
from ...graphics import text_art, tiling_pictures
from ...graphics.scene import Scene
from ..schroeder.words import Point
from .dominoes.regions import heights


@documented
class HeightFunction(Drawable, Mapping[Point, Any]):
    """Thurston's heights, as a mapping from the corners `(x, y)` of the cells to integers.

    Along a side of a domino the height rises by 1 if a black cell is on the left, and otherwise
    falls by 1. It is 0 at the lowest of the leftmost corners, so that all tilings of a region agree
    on its boundary.

    EXAMPLES::

        sage: height = AztecDiamondTilings(1).first().height_function()
        sage: height[0, 0], height[-1, -1]
        (-2, 0)
        sage: ascii_art(height)
         0  1  0
        -1 -2 -1
         0  1  0
    """

    def __init__(self, tiling: Any) -> None:
        self._tiling = tiling
        self._heights = heights(tiling.parent().region(), tiling.dominoes())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._tiling,)

    def __repr__(self) -> str:
        return f"Height function on {self._tiling.parent().region()}"

    def __getitem__(self, corner: Point) -> Any:
        return Integer(self._heights[corner])

    def __iter__(self) -> Iterator[Point]:
        return iter(sorted(self._heights))

    def __len__(self) -> int:
        return len(self._heights)

    def __hash__(self) -> int:
        return hash(frozenset(self._heights.items()))

    def _scene(self) -> Scene:
        return tiling_pictures.heights(self._tiling.dominoes(), self._heights)

    def _text_art(self) -> list[str]:
        return text_art.numbers(self._heights)
