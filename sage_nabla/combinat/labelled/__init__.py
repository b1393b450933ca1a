"""Labelled paths, and the symmetric functions that they sum to."""

import lazy_loader

# Pickles name these as the contents of a module that was here.
_NAMES = ["LabelledNestedDyckPath", "LabelledNestedDyckPaths"]
__getattr__, *_ = lazy_loader.attach(__name__, submod_attrs={"labelled_families": _NAMES})
