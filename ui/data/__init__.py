"""The Data page: each sheet as a table to edit, and the list of problems."""
