# What `make sage` runs first.
import sage_nabla
from sage_nabla import *

Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
q, t = Sym.base_ring().gens()
s, e, h, p, m = Sym.s(), Sym.e(), Sym.h(), Sym.p(), Sym.m()
Ht = Sym.macdonald().Ht()
print("sage_nabla is loaded, with q, t and the bases s, e, h, p, m and Ht. Try nabla(e[3]).")
