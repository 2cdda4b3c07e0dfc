"""An operator in this process: its structure, its product, its messages and its file."""
