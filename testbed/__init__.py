"""Starts real sites and databases, for the tests and the benchmarks. It is not part of the product."""
