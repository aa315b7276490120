"""What all solvers share: options, the budget, workers, multistart, CP-SAT and compiling."""
