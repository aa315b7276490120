"""The Zones page and its drawings."""
