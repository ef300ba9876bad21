"""Voting. People vote on a card, which shows one idea with its wordings and the buttons.

`votes` takes a vote. `queue` shows the ideas that need a person's vote. `objections` takes a vote against a
rule that comes with a public reason.
"""
