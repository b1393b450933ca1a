"""What tilings of R_λ and of the Aztec diamond have in common: blocks, heights and shuffles."""

from __future__ import annotations

from typing import Any

from ..finite_sets import unchecked
from ..schroeder.words import Point
from .arrangements import Arrangement
from .deficient import DeficientTilings
from .dominoes.kinds import block_centres, without_blocks
from .heights import HeightFunction
from .stages import ShuffleStages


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
        order, extended = self._diamond()
        return unchecked(
            DeficientTilings(order, parity, extended), without_blocks(self._data, parity)
        )

    def odd_deficient(self) -> Any:
        """`T_o`: a tiling of the plain or extended Aztec diamond without its odd blocks.

        For a tiling of `R_λ`, `λ` must be a square.

        EXAMPLES::

            sage: AztecDiamondTilings(1).first().odd_deficient()
            Odd-deficient tiling of AD_1: H(-1, -1) Hc(-1, 0)
        """
        return self._deficient("odd")

    def even_deficient(self) -> Any:
        """`T_e`: a tiling of the plain or extended Aztec diamond without its even blocks.

        For a tiling of `R_λ`, `λ` must be a square.

        EXAMPLES::

            sage: AztecDiamondTilings(1).first().even_deficient()
            Even-deficient tiling of AD_1: no dominoes
        """
        return self._deficient("even")

    def shuffle_stages(self) -> Any:
        """A picture of one shuffle: the tiling, its odd blocks gone, the slide, a random filling.

        For a tiling of `R_λ`, `λ` must be a square.

        EXAMPLES::

            sage: AztecDiamondTilings(3).random_element().shuffle_stages()
            Shuffle from AD_3 to AD_4
        """
        return ShuffleStages(self)
