"""A warehouse's data: its schema, and reading, checking and generating it."""
