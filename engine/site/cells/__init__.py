"""From a column's raw cells to clean values: codes, numbers and dates in their many spellings."""
