"""Telling people and other systems what has happened: in the app, by e-mail and by webhook."""
