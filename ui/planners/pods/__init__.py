"""The Pods page and its drawings."""
