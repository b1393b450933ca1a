from typing import Any

from numpy.typing import NDArray

def shift_add(
    edges: NDArray[Any],
    sources: NDArray[Any],
    source_boxes: NDArray[Any],
    targets: NDArray[Any],
    target_boxes: NDArray[Any],
    stop: bytearray,
    /,
) -> None:
    """For each edge (source, target, dz, dq, dt), add the shifted source box to the target box.

    A box is a row (offset, three lowest exponents, three sizes). Each target must have room.
    Sources and targets have one unsigned type, of 16, 32 or 64 bits.
    """
