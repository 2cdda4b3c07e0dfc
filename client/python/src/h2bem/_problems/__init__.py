"""Problems, their boundary data and their solutions."""
