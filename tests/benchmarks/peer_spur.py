"""One spur gear to DXF and STL with another generator: peer_spur.py PEER FOLDER."""

import sys
from pathlib import Path

from build123d import Axis, ExportDXF, Location
from timed_gear import write_stl

peer, folder = sys.argv[1], Path(sys.argv[2])
if peer == "py-gearworks":
    from py_gearworks import SpurGear

    part = SpurGear(number_of_teeth=20, module=2, height=10).build_part()
else:
    from bd_warehouse.gear import SpurGear

    part = SpurGear(module=2, tooth_count=20, pressure_angle=20, thickness=10, root_fillet=0.5)

write_stl(part, folder / "gear.stl")
face = part.faces().sort_by(Axis.Z)[0]
drawing = ExportDXF()
drawing.add_shape(face.moved(Location((0, 0, -face.center().Z))))
drawing.write(folder / "gear.dxf")
