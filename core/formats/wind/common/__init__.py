"""What the wind readers share."""
