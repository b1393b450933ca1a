from .formula import Formula as Formula
from .operators import delta_operator as delta_operator
from .operators import nabla as nabla
from .operators import pi_operator as pi_operator
from .operators import theta_operator as theta_operator
from .pairings import nabla_pairing as nabla_pairing
from .pairings import nabla_polynomial as nabla_polynomial
