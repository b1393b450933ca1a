"""The public operators, each as its definition on trees."""

import lazy_loader

# Pickles name these as the contents of a module that was here.
_NAMES = ["nabla", "delta_operator", "pi_operator", "theta_operator", "xi_operator"]
__getattr__, *_ = lazy_loader.attach(__name__, submod_attrs={"diagonal": _NAMES})
