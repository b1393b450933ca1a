"""Algorithms on families of lattice paths, which are plain tuples of words here."""

from .words import Step

__all__ = ["Step"]
