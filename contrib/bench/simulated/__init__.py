"""The suites that run on the simulator in contrib/manycore."""
