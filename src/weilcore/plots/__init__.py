"""Pictures. Each function returns a matplotlib `Figure`; `figure.savefig(path)` writes it.

Logarithms are taken from the balls themselves, so values far below 1e-308 are drawn too.
"""

from ._convergence import convergence
from ._ground_state import ground_state
from ._levels import levels
from ._limit import limit, prolate_ratios
from ._matching import matching_digits
from ._pencil_spectrum import pencil_spectrum
from ._transform import transform

__all__ = [
    "convergence",
    "ground_state",
    "levels",
    "limit",
    "matching_digits",
    "pencil_spectrum",
    "prolate_ratios",
    "transform",
]
