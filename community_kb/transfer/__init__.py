"""Files into and out of knowledge bases."""
