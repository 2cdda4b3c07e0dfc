"""Servers and calls. It knows nothing of meshes, operators or problems."""
