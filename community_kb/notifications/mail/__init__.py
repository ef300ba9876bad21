"""Mail waits in the database until a worker has handed it to the mail server.

`outbox` stores it, `tasks` sends it, and `replies` tells from a server's refusal whether to try again.
"""
