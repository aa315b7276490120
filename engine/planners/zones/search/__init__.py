"""Our own method, `best`.

`best`, `annealer`, `greedy_start` and `state` hold for any route. `pair_annealing`, with its `aisle_pair` and
`return_tables`, works out what an exchange costs, and is exact only for a route of the return kind.
"""
