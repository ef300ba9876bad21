"""Measures the logic. `make bench` runs it, and docs/performance.md gives the figures."""
