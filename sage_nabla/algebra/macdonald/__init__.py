"""Macdonald's theory inside a circuit: a tree goes in, arrays come out, and no Sage.

``compiler`` writes a ``tree`` with the arithmetic of ``vectors``; ``outputs`` picks the results.
"""
