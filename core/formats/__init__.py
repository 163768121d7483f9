"""Reads data files: winds, turbines, maps, grids and whole scenarios.

`recognise` is the way in, and `registry` lists the formats. `cases`, `containers`, `grids`,
`maps`, `turbine` and `wind` each hold one reader for each format, and in `common` what those share.
"""
