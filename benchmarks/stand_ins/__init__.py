"""Stand-ins on loopback for the public services, for tests, browser tests and benchmarks."""
