"""Our own method, `best`, and its state."""
