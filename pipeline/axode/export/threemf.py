"""3MF (core specification 1.4), with shared vertices and no dates.

Written here because cadquery's 3MF breaks the specification, and trimesh takes longer to import
than a whole build does.
"""

import io
import zipfile
from collections.abc import Sequence
from html import escape

from axode.geometry.arrays import Floats
from axode.solids.triangles import Triangles

XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
MODEL = "3D/3dmodel.model"

CONTENT_TYPES = (
    f'{XML}<Types xmlns="{PACKAGE}/content-types">'
    '<Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" '
    'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
)
RELATIONSHIPS = (
    f'{XML}<Relationships xmlns="{PACKAGE}/relationships">'
    f'<Relationship Id="model" Target="/{MODEL}" '
    'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'
)


def threemf_bytes(mesh: Triangles, name: str) -> bytes:
    return _package(_object(1, name, mesh), '<item objectid="1"/>')


def plate_bytes(
    meshes: Sequence[tuple[str, Triangles]], copies: Sequence[tuple[int, Floats]]
) -> bytes:
    """Each copy is a mesh's index with a pose."""
    objects = (_object(number, name, mesh) for number, (name, mesh) in enumerate(meshes, 1))
    item = '<item objectid="%d" transform="' + " ".join(["%.7f"] * 12) + '"/>'
    items = (item % (index + 1, *pose[:3].T.ravel()) for index, pose in copies)
    return _package("".join(objects), "".join(items))


def _object(number: int, name: str, mesh: Triangles) -> str:
    vertex, triangle = '<vertex x="%.7f" y="%.7f" z="%.7f"/>', '<triangle v1="%d" v2="%d" v3="%d"/>'
    vertices = vertex * len(mesh.vertices) % tuple(mesh.vertices.ravel().tolist())
    triangles = triangle * len(mesh.faces) % tuple(mesh.faces.ravel().tolist())
    return (
        f'<object id="{number}" name="{escape(name)}" type="model"><mesh>'
        f"<vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh></object>"
    )


def _package(objects: str, items: str) -> bytes:
    model = (
        f'{XML}<model unit="millimeter" '
        'xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">'
        f"<resources>{objects}</resources><build>{items}</build></model>"
    )
    entries = {"[Content_Types].xml": CONTENT_TYPES, "_rels/.rels": RELATIONSHIPS, MODEL: model}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, text in entries.items():
            archive.writestr(zipfile.ZipInfo(path), text, zipfile.ZIP_DEFLATED, compresslevel=3)
    return buffer.getvalue()
