"""From a moving linkage to parts that can be made and pinned together."""
