"""Operators on a server."""
