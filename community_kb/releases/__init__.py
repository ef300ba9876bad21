"""Releases: publishing, comparing and trying them. The current core is tried and counted in the same way."""
