"""λ-families of Schröder paths. The algorithms take them as plain tuples of words."""
