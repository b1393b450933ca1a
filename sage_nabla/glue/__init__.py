"""Where Sage starts: its names, the coefficient rings, and its protocol for pictures."""
