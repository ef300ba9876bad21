"""Accounts, signing in, API tokens and rate limits. Roles in a knowledge base are in `people`."""
