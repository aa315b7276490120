"""Tables of sheets and plans."""
