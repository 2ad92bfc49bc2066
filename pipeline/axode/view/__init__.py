"""The local page. Importing its modules needs the extra `view`."""
