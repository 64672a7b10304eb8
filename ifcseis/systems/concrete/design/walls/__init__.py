"""The design of wall piers."""
