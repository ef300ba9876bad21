"""Knowledge bases as a whole: listing and making them, their settings, webhooks and audit log."""
