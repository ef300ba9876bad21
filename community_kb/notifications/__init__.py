"""Telling people what happened to their rules, in the app and by e-mail."""
