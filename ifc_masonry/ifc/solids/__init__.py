"""IFC shapes come in, and triangle meshes in metres go out.

Read `shapes.py` first. Common shapes are built here, and the rest by IfcOpenShell's kernel, which is slower.
"""
