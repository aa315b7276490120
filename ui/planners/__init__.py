"""The page that all planners share, the one list of their views, and a folder for each."""
