"""Our own method, `best`, and the search state that the other methods use too."""
