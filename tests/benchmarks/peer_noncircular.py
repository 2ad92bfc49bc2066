"""A checked 24:24 pair to DXF with ncgears, in the current folder."""

import ncgears

ncgears.generate("phi - 0.08*sin(2*phi)", teeth=24, module=1.5, name="pair").export_dxf("pair.dxf")
