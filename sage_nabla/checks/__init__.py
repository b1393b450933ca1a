"""Where the two sides meet: the theorem, the rest of the paper, the conjecture and long runs."""
