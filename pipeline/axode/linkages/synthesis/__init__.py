"""From a wanted path to the lengths of the links."""
