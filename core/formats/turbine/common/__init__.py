"""What the turbine readers share."""
