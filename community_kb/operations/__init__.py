"""Running a site.

- `management/commands`: the commands for an operator. `command_errors` reports their errors in one line.
- `supervisor` keeps the `processes` of `serve` alive, and `reaper` ends them if `serve` is killed.
  `gunicorn` has the web server's settings.
- `health`, `backups` and `admin`: `/healthz`, backup and restore, and Django's admin.
- `archive`: archiving and deleting a knowledge base. `tasks` empties the archive every hour.
- `demo`: the knowledge bases of `serve --demo`.
"""
