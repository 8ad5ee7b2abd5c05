"""The browser's pages. They show and edit, and hold no engineering."""

from importlib.util import find_spec

from wtwrap.errors import InputError

if not find_spec("nicegui"):
    raise InputError('The browser needs NiceGUI. In wtwrap\'s folder, run: pip install ".[web]"')
