"""A delivery's way into the pods: which part of it fits, and what storing it does to the sheets."""
