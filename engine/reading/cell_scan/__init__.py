"""Looks into a workbook for what calamine leaves out: errors, formulas without a value, and zeros in formats.

Each format's module has `survey(path, monitor)`, which gives a Survey for each sheet's name.
"""
