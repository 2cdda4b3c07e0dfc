"""Jobs that run without their client, and dry runs."""
