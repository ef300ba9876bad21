"""Who takes part: roles, invitations and suspensions."""
