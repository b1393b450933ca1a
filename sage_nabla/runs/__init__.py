"""Long runs over many shapes: batches, workers and the store. None of this starts Sage."""
