"""Airfoils' polars: reading them, and making them fit for a blade."""
