"""Polar files. Each format is a module whose `read` returns None for a file of another format."""
