"""Algorithms on dominoes, regions and alternating sign matrices, which are plain data here."""
