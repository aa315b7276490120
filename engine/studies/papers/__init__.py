"""Studies that repeat a paper's experiments. Each is about one planner."""
