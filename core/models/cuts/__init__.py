"""Linear limits on a turbine's sum-of-squares power, from which the SOM models are built."""
