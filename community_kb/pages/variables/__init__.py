"""The product: its variables, their values and amounts, and suggestions for them."""
