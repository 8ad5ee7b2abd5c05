"""A wind farm from its site to its return, with no solver. docs/planning.md gives the methods."""
