"""A picture, described once, which becomes Sage Graphics or TikZ."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from .layers import Bounds, Boxes, Dots, Label, Layer, Lines, extent, moved
from .palettes import painted
from .tikz import to_tikz

__all__ = ["Boxes", "Dots", "Label", "Lines", "Scene"]


def _read_scale(scale: Any) -> float:
    if isinstance(scale, str) or not hasattr(scale, "__float__") or not 0.01 <= float(scale) <= 100:
        raise ValueError(f"scale must be a number between 0.01 and 100, not {scale!r}")
    return float(scale)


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

    def to_tikz(self, colors: Any = None, scale: Any = 1) -> str:
        return to_tikz(painted(self.layers, colors), self.bounds(), _read_scale(scale))

    def to_graphics(self, options: dict[str, Any], bounds: Bounds | None = None) -> Any:
        from .sage_graphics import to_graphics  # matplotlib is slow to load

        options = dict(options)
        layers = painted(self.layers, options.pop("colors", None))
        # Sage has a scale of its own, which names a kind of axes.
        is_ours = not isinstance(options.get("scale"), str | tuple | list)
        scale = _read_scale(options.pop("scale", 1)) if is_ours else 1
        return to_graphics(layers, bounds or self.bounds(), scale, options)
