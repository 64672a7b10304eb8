"""Flat-faced solids and their cuts, without the kernel. What cannot be made exactly raises `Unsupported`."""
