"""The guided way from a planner's exports to a plan, and its steps but for the layout."""
