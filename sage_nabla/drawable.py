"""What every object with a picture has: ``plot``, TikZ, text art and a display in Jupyter."""

from __future__ import annotations

from inspect import signature
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from ._sage import AsciiArt, LatexExpr, SageObject, latex

if TYPE_CHECKING:
    from .graphics.scene import Scene


class Drawable(SageObject):
    """A subclass gives ``_scene``, whose keyword arguments are its options, and ``_text_art``."""

    def _scene(self) -> Scene:
        raise NotImplementedError

    def _text_art(self) -> list[str]:
        raise NotImplementedError

    def plot(self, **options: Any) -> Any:
        """The picture as Sage Graphics.

        The options are those listed with the class, and those of Sage's ``show``.

        EXAMPLES::

            sage: tiling = AztecDiamondTilings(3).random_element()
            sage: print(tiling.plot(paths=True, figsize=3))
            Graphics object consisting of 1 graphics primitive
        """
        from .graphics.sage_graphics import to_graphics

        own = {
            name: options.pop(name) for name in signature(self._scene).parameters & options.keys()
        }
        return to_graphics(self._scene(**own), options)

    def latex(self, **options: Any) -> Any:
        r"""The picture as TikZ, with the options listed with the class. ``latex(x)`` takes none.

        EXAMPLES::

            sage: print(LambdaFamily([1, 1], ["NNEE"]).latex(dinv_pairs=True))
            \begin{tikzpicture}...
            \end{tikzpicture}
        """
        from .graphics.tikz import to_tikz

        latex.add_package_to_preamble_if_available("tikz")
        return LatexExpr(to_tikz(self._scene(**options)))

    def _latex_(self) -> Any:
        return self.latex()

    def _ascii_art_(self) -> Any:
        return AsciiArt(self._text_art())

    def _repr_png_(self) -> bytes:
        with TemporaryDirectory() as folder:
            path = Path(folder) / "picture.png"
            self.plot().save(str(path))
            return path.read_bytes()
