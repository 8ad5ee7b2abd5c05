"""The functions behind the commands. `wtwrap` exports them."""
