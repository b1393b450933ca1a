"""What tilings of R_λ, tilings of the Aztec diamond and deficient tilings have in common."""

from __future__ import annotations

from typing import Any

from ..core.arguments import read_choice
from ..graphics import text_art, tiling_pictures
from ..graphics.scene import Scene
from .dominoes.kinds import KINDS, Domino, block_centres, without_blocks
from .families import Weighted
from .heights import HeightFunction
from .paths.words import Point
from .regions import Region
from .stages import ShuffleStages
from .structures import FiniteSet, unchecked

_DOMINOES_IN_REPR = 12


class Arrangement(Weighted):
    """Dominoes in a region. The data is their sorted tuple."""

    _noun = "Tiling"

    def _repr_(self) -> str:
        shown = " ".join(map(repr, self._data[:_DOMINOES_IN_REPR])) or "no dominoes"
        if len(self._data) > _DOMINOES_IN_REPR:
            shown += f" ... ({len(self._data)} dominoes)"
        return f"{self._noun} of {self.parent().region()}: {shown}"

    def _plain_dominoes(self) -> list[tuple[Any, ...]]:
        return [tuple(domino) for domino in self._data]

    def dominoes(self, kind: str | None = None) -> list[Domino]:
        """The dominoes, or those of one kind. Each has ``x``, ``y`` and ``kind``.

        ``'V'`` and ``'Vc'`` are vertical, with the black cell at the bottom and at the top.
        ``'H'`` and ``'Hc'`` are horizontal, with the black cell on the left and on the right.

        EXAMPLES::

            sage: LambdaFamily([2], ["NDE", ""]).to_tiling().dominoes("V")
            [V(-2, 0)]
        """
        kinds = KINDS if kind is None else [read_choice(kind, "kind", *KINDS)]
        return [domino for domino in self._data if domino.kind in kinds]

    def _holes(self) -> list[Point]:
        return []

    def _entries(self, parity: str) -> dict[Point, int]:
        """The entries of M_e or M_o, by point."""
        raise NotImplementedError

    def _scene(self, paths: bool = False, asm: str | None = None, key: bool = False) -> Scene:
        entries = self._entries(asm) if asm else {}
        return tiling_pictures.tiling(self._data, self._holes(), paths, entries, key)

    def _text_art(self) -> list[str]:
        return text_art.tiling(self._data, self._holes())


class Tiling(Arrangement):
    """Dominoes that cover their region."""

    def odd_blocks(self) -> list[Point]:
        """The centres of the 2 × 2 blocks of two dominoes whose top right cell is white.

        EXAMPLES::

            sage: sorted(len(T.odd_blocks()) for T in AztecDiamondTilings(2))
            [0, 0, 0, 0, 0, 0, 1, 1]
        """
        return block_centres(self._data, "odd")

    def even_blocks(self) -> list[Point]:
        """The centres of the 2 × 2 blocks of two dominoes whose top right cell is black.

        EXAMPLES::

            sage: AztecDiamondTilings(1).first().even_blocks()
            [(0, 0)]
        """
        return block_centres(self._data, "even")

    def height_function(self) -> HeightFunction:
        """The height at each corner of a cell. The result is a mapping, and has a picture.

        EXAMPLES::

            sage: [tiling.height_function()[0, 0] for tiling in AztecDiamondTilings(1)]
            [-2, 2]
        """
        return HeightFunction(self)

    def _diamond(self) -> tuple[int, bool]:
        """The order of the diamond, and whether it is the extended one."""
        raise NotImplementedError

    def _deficient(self, parity: str) -> Any:
        from .deficient import DeficientTilings

        order, extended = self._diamond()
        return unchecked(
            DeficientTilings(order, parity, extended), without_blocks(self._data, parity)
        )

    def odd_deficient(self) -> Any:
        """`T_o`: a tiling of the plain or extended Aztec diamond without its odd blocks.

        EXAMPLES::

            sage: AztecDiamondTilings(1).first().odd_deficient()
            Odd-deficient tiling of AD_1: H(-1, -1) Hc(-1, 0)
        """
        return self._deficient("odd")

    def even_deficient(self) -> Any:
        """`T_e`: a tiling of the plain or extended Aztec diamond without its even blocks.

        EXAMPLES::

            sage: AztecDiamondTilings(1).first().even_deficient()
            Even-deficient tiling of AD_1: no dominoes
        """
        return self._deficient("even")

    def shuffle_stages(self) -> Any:
        """A picture of one shuffle: the tiling, its odd blocks gone, the slide, a random filling.

        EXAMPLES::

            sage: AztecDiamondTilings(3).random_element().shuffle_stages()
            Shuffle from AD_3 to AD_4
        """
        return ShuffleStages(self)


class Arrangements(FiniteSet):
    """A set of arrangements in one region."""

    _region: Region

    def region(self) -> Region:
        """The region, with its cells, its colouring and a picture.

        EXAMPLES::

            sage: len(DominoTilings([2, 2]).region())
            16
        """
        return self._region
