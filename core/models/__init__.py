"""The optimisation models, one to a file. `core/solving/registry.py` lists them."""
