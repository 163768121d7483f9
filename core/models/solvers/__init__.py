"""HiGHS and CP-SAT, and how a solve shares its time and memory among them."""
