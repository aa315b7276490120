"""Lays out the warehouse that a list of its bins describes.

A *bin* is a place as the user's exports name it. `model` has what a draft keeps of the lists and of the user's
choices. `placing` works out where each bin is, from its code or its coordinates, and `laying_out` writes the sheets.
"""
