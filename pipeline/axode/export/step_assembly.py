"""The assembly as STEP, put together from its parts' files.

The kernel would translate every solid a second time, which takes as long as the first.
"""

import re
from collections.abc import Mapping

from axode.export.palette import part_colors
from axode.geometry.arrays import Floats
from axode.model.mechanism import Mechanism, Part

DATA, END = b"\nDATA;\n", b"ENDSEC;\nEND-ISO-10303-21;"

# What the assembly refers to in a part's file. Each is the first of its type there.
TYPES = {
    "application": "APPLICATION_CONTEXT",
    "definition": "PRODUCT_DEFINITION",
    "representation": "ADVANCED_BREP_SHAPE_REPRESENTATION",
    "origin": "AXIS2_PLACEMENT_3D",
    "solid": "(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)",
}


class _Entities:
    def __init__(self, prefix: int) -> None:
        self.prefix, self.lines = prefix, list[str]()

    def add(self, entity: str) -> str:
        name = f"#{self.prefix}{len(self.lines) + 1}"
        self.lines.append(f"{name} = {entity};\n")
        return name

    def placement(self, pose: Floats) -> str:
        point, axis, side = (
            ",".join(f"{each + 0.0:.14E}" for each in pose[:3, column]) for column in (3, 2, 0)
        )
        parts = (
            f"CARTESIAN_POINT('',({point}))",
            f"DIRECTION('',({axis}))",
            f"DIRECTION('',({side}))",
        )
        return self.add(f"AXIS2_PLACEMENT_3D('',{','.join(map(self.add, parts))})")

    def context(self) -> str:
        millimetre = self.add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
        radian = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
        steradian = self.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")
        doubt = self.add(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.E-05),{millimetre},'distance_accuracy_value','')"
        )
        return self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({doubt})) "
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({millimetre},{radian},{steradian})) "
            "REPRESENTATION_CONTEXT('','3D'))"
        )

    def product(self, name: str, application: str, representation: str) -> str:
        """Returns its definition."""
        field = self.add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        product = self.add(f"PRODUCT('{name}','{name}','',({field}))")
        self.add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
        formation = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        stage = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
        definition = self.add(f"PRODUCT_DEFINITION('design','',{formation},{stage})")
        shape = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({shape},{representation})")
        return definition

    def paint(self, solid: str, color: tuple[float, ...], context: str) -> None:
        item = self.add(f"COLOUR_RGB('',{','.join(f'{each:.6f}' for each in color)})")
        for wrapper in (
            "FILL_AREA_STYLE_COLOUR('',{})",
            "FILL_AREA_STYLE('',({}))",
            "SURFACE_STYLE_FILL_AREA({})",
            "SURFACE_SIDE_STYLE('',({}))",
            "SURFACE_STYLE_USAGE(.BOTH.,{})",
            "PRESENTATION_STYLE_ASSIGNMENT(({}))",
            f"STYLED_ITEM('color',({{}}),{solid})",
            f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({{}}),{context})",
        ):
            item = self.add(wrapper.format(item))


def assembly_bytes(mechanism: Mechanism, files: Mapping[Part, bytes], name: str) -> bytes:
    """Each file's entities keep their numbers, behind a prefix of their own."""
    first = 10 ** len(str(len(files))) if len(files) > 8 else 1
    sections, known, own = [], {}, _Entities(first)
    for prefix, (part, content) in enumerate(files.items(), first + 1):
        header, _, data = content[: content.rindex(END)].partition(DATA)
        sections.append(data.replace(b"#", b"#%d" % prefix))
        known[part] = {role: _first(kind, sections[-1]) for role, kind in TYPES.items()}
    # Some readers lose a component that has the name of its assembly.
    if any(name in (body.name, body.part.name) for body in mechanism.bodies):
        name += " assembly"
    places = [own.placement(body.poses(mechanism.inputs[:1])[0]) for body in mechanism.bodies]
    context = own.context()
    whole = own.add(f"SHAPE_REPRESENTATION('',({','.join(places)}),{context})")
    definition = own.product(step_text(name), known[part]["application"], whole)
    for number, (body, place) in enumerate(zip(mechanism.bodies, places, strict=True), 1):
        inner = known[body.part]
        use = own.add(
            f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}','{step_text(body.name)}','',{definition},{inner['definition']},$)"
        )
        shape = own.add(f"PRODUCT_DEFINITION_SHAPE('Placement','',{use})")
        move = own.add(f"ITEM_DEFINED_TRANSFORMATION('','',{inner['origin']},{place})")
        relation = own.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{inner['representation']},{whole}) "
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move}) "
            "SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        own.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{shape})")
    for part, color in part_colors(mechanism).items():
        own.paint(known[part]["solid"], tuple(color), context)
    return b"".join([header, DATA, "".join(own.lines).encode(), *sections, END, b"\n"])


def _first(kind: str, data: bytes) -> str:
    found = re.search(rf"(#\d+) = {kind}\(".encode(), data)
    assert found
    return found[1].decode()


def step_text(text: str) -> str:
    """As the inside of a string of ISO 10303-21."""

    def escaped(match: re.Match[str]) -> str:
        code = ord(match[0])
        return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"

    return re.sub(r"[^ -~]", escaped, text.replace("\\", "\\\\").replace("'", "''"))
