"""The combinatorial side: paths, tilings, alternating sign matrices and their statistics.

Nothing here imports ``algebra``.
"""

import lazy_loader

__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in _names if name not in ("rank", "sgn")]  # Sage has its own
