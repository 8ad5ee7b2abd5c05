"""The plan of a wind farm, which `wtwrap plan` judges with no solver."""
