"""Votes: casting and counting them, asking for those that matter most, and objections."""
