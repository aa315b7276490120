"""Scans a workbook for what calamine leaves out: errors, formulas without a value, and zeros added by formats.

Each format's module has `scan_workbook(path, monitor)`, which returns a SheetScan for each worksheet's name.
"""
