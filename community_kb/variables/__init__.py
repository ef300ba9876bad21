"""Editing the variables and their values, and contributors' suggestions for them."""
