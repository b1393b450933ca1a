import sage_nabla
from sage_nabla import *
