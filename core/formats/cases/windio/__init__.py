"""windIO, IEA Wind's YAML format for wind farms."""
