"""Benchmarks of the running app, over HTTP on loopback. docs/app-performance.md has the figures."""
