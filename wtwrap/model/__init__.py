"""Turbine, Site and Study: validated, immutable, and with no behaviour beyond geometry."""
