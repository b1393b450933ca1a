"""Where the two sides meet: the theorem, the rest of the paper and the conjecture."""
