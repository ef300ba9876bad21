"""Who takes part in a knowledge base, and what the site holds about a person.

`directory` lists the people. `roles`, `invitations` and `suspensions` change what they may do, and
`knowledge.access` checks that. `personal_data` is a person's export, and `forgetting` deletes an account.
"""
