"""Reads the user's files into a draft.

`files` opens each file or worksheet as a Grid of raw cells. `sources` decides which sheet a grid is and finds its
header, which makes it a Source. `tables` reads a source into a DraftSheet, and `importing` puts those into a Draft.
"""
