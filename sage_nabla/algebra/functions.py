"""Reading an argument that stands for a symmetric function."""

from __future__ import annotations

from typing import Any

from ..core.limits import require_size
from ..core.reading import read_shape
from ..glue.rings import FIELD, SCHUR
from ..glue.sage import (
    CombinatorialFreeModule_Tensor,
    Element,
    Partition,
    SkewPartition,
    SymmetricFunctionAlgebra_generic,
    SymmetricFunctions,
    py_scalar_to_element,
)
from .scalars import towers
from .scalars.common import is_k_bounded, is_quasisymmetric, is_scalar, read_value


def _constant(c: Any) -> Any:
    c = read_value(c, "a constant")
    if FIELD.has_coerce_map_from(c.parent()):
        return SCHUR.term(Partition([]), FIELD(c)) if c else SCHUR.zero()
    return SymmetricFunctions(c.parent()).schur().from_base_ring(c)


def read_function(f: Any, task: str) -> Any:
    """A Sage symmetric function. A shape must be within the size limit for the task."""
    if isinstance(f, SymmetricFunctionAlgebra_generic.Element):
        return f
    if isinstance(f, SkewPartition):
        require_size(task, f.size())
        return SCHUR(f)
    if is_quasisymmetric(f):
        if not f.is_symmetric():
            raise ValueError(f"the quasisymmetric function {f} is not symmetric")
        return f.to_symmetric_function()
    if is_k_bounded(f):
        return f.lift()
    if isinstance(f, Element) and isinstance(f.parent(), CombinatorialFreeModule_Tensor):
        raise TypeError(
            "a tensor has no single alphabet to act on: take its terms apart, as in "
            "sum(c * tensor([nabla(s[a]), s[b]]) for (a, b), c in f)"
        )
    if isinstance(f, Element) and towers.holds_symmetric_functions(f.parent()):
        raise TypeError(
            "a lazy symmetric function, or a series or polynomial in symmetric functions, must be "
            "taken one coefficient at a time: pass f[n], or f.symmetric_function(n) for a lazy one"
            ". Sage makes a lazy series of a quotient such as f / s(2), so write f / 2"
        )
    if not isinstance(f, bool | str) and is_scalar(py_scalar_to_element(f)):
        return _constant(f)
    try:
        return SCHUR.monomial(Partition(read_shape(f, task)))
    except TypeError as error:
        raise TypeError(f"expected a symmetric function or a partition: {error}") from None
