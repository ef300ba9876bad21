"""Releases: `publishing`, `reading` and `comparing` them. `counts` shows their number of configurations."""
