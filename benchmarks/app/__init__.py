"""Benchmarks of the running app, over HTTP on loopback. docs/app-performance.md has the figures.

Each module is a command, run as `python -m benchmarks.app.NAME`. Its docstring is also its `--help`.
"""
