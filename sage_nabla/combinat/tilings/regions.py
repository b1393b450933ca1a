"""A region as a Sage object, with its picture."""

from __future__ import annotations

from ...core.introspection import documented
from ...glue.drawable import Drawable
from ...graphics import text_art, tiling_pictures
from ...graphics.scene import Scene
from ..schroeder.words import Point
from .dominoes.regions import Cells


@documented
class Region(Cells, Drawable):
    """A set of cells with a chessboard colouring. Cell `(x, y)` spans up to `(x + 1, y + 1)`.

    EXAMPLES::

        sage: region = DominoTilings([2]).region()
        sage: (0, 0) in region, (1, 0) in region
        (False, True)
        sage: ascii_art(region)
            ..##
          ..##..##
          ##    ..
    """

    def _colouring(self) -> dict[Point, bool]:
        return {cell: self.is_black(cell) for cell in self}

    def _scene(self) -> Scene:
        return tiling_pictures.region(self._colouring())

    def _text_art(self) -> list[str]:
        return text_art.region(self._colouring())
