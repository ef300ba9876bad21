"""Knowledge bases as a whole.

`home` lists them, `creating` makes one, and `archiving` archives or deletes one. `settings`, `webhooks` and
`audit` are pages for owners and moderators. `pulse` is the line in the header that says how the merge stands.
"""
