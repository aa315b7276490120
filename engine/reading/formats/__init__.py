"""The readers of text files and workbooks. Each turns a file into grids."""
