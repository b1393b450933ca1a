"""Young's lattice and the classical bases, inside a circuit. No Sage, and no Macdonald."""
