"""Many designs at once: from a table, a folder or a sweep, on many cores or machines."""
