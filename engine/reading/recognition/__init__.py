"""Works out what a grid holds, by ranking each reading of it.

`words` takes titles apart, and `titles` scores them. `samples` describes the cells below, and `evidence` scores those.
`columns` adds the two scores to choose each column, and `header_rows` finds the header. `kinds` ranks the sheets that a
grid could be, and `sheets` decides for all grids together.
"""
