"""Domino tilings of R_λ and of the Aztec diamond, shuffling and alternating sign matrices."""

import lazy_loader

# Pickles name these as the contents of a module that was here.
_NAMES = ["DominoTiling", "DominoTilings"]
__getattr__, *_ = lazy_loader.attach(__name__, submod_attrs={"of_shape": _NAMES})
