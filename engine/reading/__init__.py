"""From the files that planners have to a draft: files become grids, and grids the sheets of a site."""
