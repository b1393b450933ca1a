"""Symmetric functions as tables of their coefficients in the Schur polynomials of q and t."""
