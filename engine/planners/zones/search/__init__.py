"""Our own method, `best`.

The annealer has two loops. `pair_annealing`, with its `lane_pair` and `return_tables`, is quick, and searches costs
that stand in for the site's picking. `trip_annealing` is slower and exact. Neither knows any route.
"""
