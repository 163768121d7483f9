"""What the readers return, with its plausibility check and its summary in words."""
