"""Reads lists of stock, bins and picks into the site's own sheets, which they only feed."""
