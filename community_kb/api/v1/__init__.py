"""Version 1. Other programs rely on it, so routes and fields may be added but never changed.

Most modules are named for their routes. `rule_json` and `previews` have none: they describe a rule and a
preview, which many routes give. `me` is the caller's account, and `personal` exports or deletes it.
"""
