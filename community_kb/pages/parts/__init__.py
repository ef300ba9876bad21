"""What the pages of several subjects show: rule texts, tables, cited rules, previews and template tags.

`rule_text` and `tables` show one rule. `citations` and `diagram` show the rules behind its status. `previews`
shows what a change would do. `tags` makes all this available to templates.
"""
