"""The pods planner, which chooses the empty slots that get the incoming stock."""
