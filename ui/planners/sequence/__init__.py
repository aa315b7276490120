"""The Sequence page and its drawings."""
