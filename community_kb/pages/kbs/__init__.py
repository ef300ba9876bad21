"""Knowledge bases as a whole: listing, making and archiving them, and their settings, webhooks and log."""
