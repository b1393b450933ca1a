"""A picture, described once, which becomes Sage Graphics or TikZ."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from .layers import Bounds, Boxes, Dots, Label, Layer, Lines, extent, moved
from .tikz import to_tikz

__all__ = ["Boxes", "Dots", "Label", "Lines", "Scene"]


@dataclass(eq=False)
class Scene:
    """Layers, from the back to the front."""

    layers: list[Layer] = field(default_factory=list)

    def add(self, *layers: Layer) -> None:
        self.layers += layers

    def paste(self, other: Scene, dx: float, dy: float = 0) -> None:
        self.layers += [moved(layer, dx, dy) for layer in other.layers]

    def bounds(self) -> Bounds:
        """With a margin."""
        points = [point for layer in self.layers for point in extent(layer)] or [(0, 0)]
        xs, ys = zip(*points, strict=True)
        return min(xs) - 0.4, max(xs) + 0.4, min(ys) - 0.4, max(ys) + 0.4

    def to_tikz(self) -> str:
        return to_tikz(self.layers, self.bounds())

    def to_graphics(self, options: dict[str, Any], bounds: Bounds | None = None) -> Any:
        from .sage_graphics import to_graphics  # matplotlib is slow to load

        return to_graphics(self, bounds or self.bounds(), options)
