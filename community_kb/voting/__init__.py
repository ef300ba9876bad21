"""Asking for votes: whose vote on what matters most, and the objections of those who disagree."""
