"""The main window and what holds it together: the workspace, jobs, undo and the theme."""
