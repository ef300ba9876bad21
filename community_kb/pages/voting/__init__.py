"""Voting: the buttons on a rule's card, the queue of what needs a person's vote, and objections."""
