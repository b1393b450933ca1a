"""Macdonald's Pieri rule at points modulo primes: arrays in, arrays out, and no Sage.

``tables`` lists the combinatorics of one degree, ``macdonald`` and ``operators`` write the
formulas as a ``circuit``, and ``solve`` recovers exact polynomials from its values.
"""
