"""A scenario made discrete: candidates, constraints and the table of wake deficits."""
