"""The step that confirms how the bins of a list lie in the warehouse."""
