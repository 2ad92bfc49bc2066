"""Text for a spreadsheet's cell."""


def inert(text: str) -> str:
    """A spreadsheet takes a leading apostrophe to mean text, not a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
