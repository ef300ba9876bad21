"""Accounts, signing in, API tokens and rate limits. Roles in a knowledge base are in `people`.

Signing in is django-allauth's, and `adapters` fits it to the site. `services` has the tokens, `rate_limits`
counts what a person does, and `converters` puts a user name into an address.
"""
