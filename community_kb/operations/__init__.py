"""Running a site: its processes, health, backups, archive, admin and demo.

`management/commands` has the commands for these. `serve` starts each process through `run`, and a
`supervisor` keeps them alive.
"""
