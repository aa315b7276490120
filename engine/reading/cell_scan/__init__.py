"""Scans a workbook for what calamine leaves out: errors, formulas without a value, and zeros added by formats.

Each format's module has `scan_workbook`, which returns a SheetScan for each worksheet's name.
Those of the zipped formats also have `stored_cells(data, name, scan)`, which finds each value in a worksheet's part.
"""
