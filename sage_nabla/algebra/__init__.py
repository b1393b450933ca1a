"""The algebraic side: ∇ and its relatives, through the modified Macdonald basis.

Nothing here imports ``combinat``.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
