"""The OpenFAST engine: its parameter catalogue, decks, launch and diagnosis."""
