"""Where compiled solvers are kept, and how they are compiled while the program stays usable."""
