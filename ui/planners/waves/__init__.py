"""The Waves page and its drawings."""
