"""Dimensioned drawings. Each is made once as DXF, and the PDF is printed from that."""
