"""Who takes part: roles, invitations and suspensions, and what the site holds about a person."""
