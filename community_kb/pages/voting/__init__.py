"""The vote queue, and objections."""
