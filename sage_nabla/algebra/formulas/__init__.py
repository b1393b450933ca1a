"""``Formula``: what it is made from, how it prints, and the questions that it answers."""
