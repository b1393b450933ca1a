"""Macdonald's Pieri rule at points modulo primes: a tree goes in, arrays come out, and no Sage.

``compiler`` writes a ``tree`` as a ``circuit``, with the arithmetic of ``vectors``, ``chains`` and
``macdonald`` and the index tables of ``lattice`` and ``tables``. ``questions`` chooses its outputs,
and ``solve`` recovers exact polynomials from their values.
"""
