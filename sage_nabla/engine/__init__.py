"""Exact polynomials in q and t from the values of a circuit. No Sage, no symmetric functions."""
