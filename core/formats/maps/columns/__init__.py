"""What the columns of a table of positions mean: degrees, coordinate system and roles."""
