"""Meshes, from what users have to what the server has checked."""
