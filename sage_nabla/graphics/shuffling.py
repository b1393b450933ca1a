"""Domino shuffling in stages and in motion."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..drawable import Drawable
from ..introspection import documented

# isort: split
from PIL import Image
from sage.plot.animate import Animation
from sage.typeset.ascii_art import ascii_art

from .sage_graphics import to_graphics
from .scene import Label, Scene

_CAPTIONS = ("tiling", "odd blocks out", "slide", "even blocks in")


@documented
class ShuffleStages(Drawable):
    """The four stages of one shuffle, side by side. The picture takes the option ``paths=True``.

    EXAMPLES::

        sage: ascii_art(AztecDiamondTilings(1).first().shuffle_stages()).height()
        9
    """

    def __init__(self, tiling: Any) -> None:
        deficient = tiling.odd_deficient()
        shuffled = deficient.shuffle()
        self._stages = (tiling, deficient, shuffled, shuffled.fillings().random_element())

    def __repr__(self) -> str:
        before, after = (stage.parent().region() for stage in self._stages[::3])
        return f"Shuffle from {before} to {after}"

    def _scene(self, paths: bool = False) -> Scene:
        parts = [stage._scene(paths) for stage in self._stages]
        left, right, bottom, _ = parts[-1].bounds()
        scene, gap = Scene(), right - left + 0.4
        for k, (part, caption) in enumerate(zip(parts, _CAPTIONS, strict=True)):
            scene.paste(part, k * gap)
            scene.add(Label((k * gap, bottom - gap / 20), caption, gap / 12))
        return scene

    def _text_art(self) -> list[str]:
        return str(ascii_art(*self._stages, sep="  ->  ")).splitlines()


class _Animation(Animation):
    def gif(self, delay: int = 20, savefile: Any = None, iterations: int = 0, **_: Any) -> None:
        """Write a GIF with Pillow, where Sage would need ImageMagick or FFmpeg."""
        if savefile is None:
            self.show(delay=delay, iterations=iterations)
            return
        frames = [
            Image.open(path).convert("RGB") for path in sorted(Path(self.png()).glob("*.png"))
        ]
        timing = {"duration": 10 * int(delay), "loop": int(iterations)}
        frames[0].save(savefile, "GIF", save_all=True, append_images=frames[1:], **timing)


def animation(tilings: Sequence[Any], options: dict[str, Any]) -> Any:
    if not tilings:
        raise ValueError("the diamond of order 0 has nothing to animate")
    paths, figsize = options.pop("paths", False), options.pop("figsize", 5)
    scenes = [tiling._scene(paths) for tiling in tilings]
    bounds = scenes[-1].bounds()
    frames = [to_graphics(scene, {"figsize": figsize} | options, bounds) for scene in scenes]
    return _Animation(frames)
