"""Our own method, `best`, and the search state that the published searches use too."""
