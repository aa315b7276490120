"""The planner protocol, the plan that each returns, the one list of planners, and a folder for each."""
