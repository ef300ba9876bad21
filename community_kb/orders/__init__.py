"""Orders that were really placed: storing them, and reading them back for a merge."""
