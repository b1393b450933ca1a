"""Sums over all λ-families without listing them. It shares no arithmetic with the algebra."""
