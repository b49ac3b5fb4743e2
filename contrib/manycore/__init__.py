"""A many-core machine in virtual time.  docs/manycore.md describes it."""
