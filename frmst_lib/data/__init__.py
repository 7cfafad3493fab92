"""Where networks come from: examples, generators, and a user's own tables."""
