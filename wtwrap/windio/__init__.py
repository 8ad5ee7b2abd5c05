"""windIO turbine files, in and out. Each part's reader and writer share a file, and so its axes and units."""
