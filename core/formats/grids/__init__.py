"""Values over the ground: heights, mean wind speeds, and resource grids of Weibull roses."""
