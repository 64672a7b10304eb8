"""Pieces of wall, meshed and condensed to the points on their edges."""
