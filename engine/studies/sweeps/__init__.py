"""Studies that vary one thing about the user's site. Each is about one planner."""
