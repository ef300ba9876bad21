"""Questions asked of a finished merge, on demand: why, what if, and what is still possible."""
