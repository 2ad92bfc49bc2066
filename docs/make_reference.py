"""Remake the key reference and the JSON Schema from the specs: python docs/make_reference.py"""

import json
from collections import defaultdict
from pathlib import Path

import axode

INTRODUCTION = """# Keys

`make_reference.py` writes this page and the [JSON Schema](design.schema.json) from the code.
`axode help KIND` shows one kind's keys together.
A key marked * takes one value for all gears, or one for each.
"""


def key_reference():
    """A key that several kinds have alike stands once, under all their names."""
    owners = defaultdict(list)
    for kind in axode.kinds():
        for key in axode.keys(kind):
            owners[key].append(kind)
    groups = defaultdict(list)
    for key, kinds in owners.items():
        for group in [tuple(kinds)] if len(kinds) > 2 else [(kind,) for kind in kinds]:
            groups[group].append(key)
    lines = [INTRODUCTION]
    for kinds in sorted(groups, key=lambda kinds: (len(kinds) == 1, -len(kinds))):
        names = ", ".join(f"`{kind}`" for kind in kinds)
        lines += ["## " + ("Every kind" if len(kinds) == len(axode.kinds()) else names), ""]
        lines += ["| Key | Default | Meaning | Takes |", "|---|---|---|---|"]
        for key in groups[kinds]:
            cells = f"`{key.name}`" + " *" * key.per_gear, key.default, key.meaning, key.allowed
            lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
        lines.append("")
    return "\n".join(lines)


FILES = {
    "keys.md": key_reference(),
    "design.schema.json": json.dumps(axode.schema(), indent=1) + "\n",
}

if __name__ == "__main__":
    for name, text in FILES.items():
        Path(__file__).with_name(name).write_text(text, "utf-8")
