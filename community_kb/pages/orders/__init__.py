"""Orders: `uploads` has their files, `review` the orders, and `gaps` the pairs of values that none has."""
