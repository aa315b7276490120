"""Reads one source into a sheet.

`questions` says what the user must settle first. `rows` and `totals` part the rows of data from the others, `reader`
parses their cells, and `column_notes` tells of the columns that were read and not read.
"""
