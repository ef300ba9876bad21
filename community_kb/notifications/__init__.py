"""Telling people and other systems what has happened.

`services` has the notifications in the app, and `tasks` sends their digest by e-mail. `mail` delivers all
the site's e-mail, and `webhooks` calls other systems. Those two are Django apps with tables of their own.
"""
