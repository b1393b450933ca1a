"""What every layer needs, without Sage: input, shapes, settings, limits, threads and arrays."""
