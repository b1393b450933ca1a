"""The combinatorial side: paths, tilings, alternating sign matrices and their statistics.

Nothing here imports ``algebra``.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
