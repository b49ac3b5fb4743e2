"""Seeded searches for faults that the tests do not know of."""
