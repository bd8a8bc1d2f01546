"""Runs inside FreeCAD: imports each file of a job as a user would, and measures what appears."""

import importlib
import json
import os

import FreeCAD
import Part


def fault_of(shape):
    """What FreeCAD's own checks, the one for booleans included, hold against a shape."""
    if not shape.isValid():
        return "not valid"
    try:
        shape.check(True)
    except ValueError as error:
        return " ".join(sorted(set(str(error).splitlines()[1:]))) or str(error)
    return ""


def machined(solid):
    """The volumes after rounding the top edges by 0.5, and after drilling a hole of radius 2."""
    top = [edge for edge in solid.Edges if edge.BoundBox.ZMin > solid.BoundBox.ZMax - 1e-6]
    drill = Part.makeCylinder(2, 100, FreeCAD.Vector(30, 30, -50))
    results = [solid.makeFillet(0.5, top), solid.cut(drill)]
    return [None if fault_of(result) else result.Volume for result in results]


def measure(item, colors, wanted):
    shape = item.Shape
    found = {
        "name": item.Label,
        "color": colors[0][:3] if colors else None,
        "solids": len(shape.Solids),
        "volume": shape.Volume,
        "area": shape.Area,
        "surfaces": [type(face.Surface).__name__ for face in shape.Faces],
    }
    if "fault" in wanted:
        found["fault"] = fault_of(shape)
    if "lines" in wanted:
        step = shape.BoundBox.DiagonalLength * 1e-7
        found["lines"] = [
            [list(p) for p in edge.discretize(Deflection=step)] for edge in shape.Edges
        ]
    if "machined" in wanted:
        found["machined"] = machined(shape)
    return found


def opened(path, wanted):
    document = FreeCAD.newDocument()
    module = "importDXF" if path.endswith(".dxf") else "Import"
    if module == "Import" and FreeCAD.Version()[0] == "0":
        module = "Part"  # Import crashes there on an IGES file of several bodies.
    painted = importlib.import_module(module).insert(path, document.Name)
    colors = {item.Name: own for item, own in painted} if isinstance(painted, list) else {}
    items = [item for item in document.Objects if item.isDerivedFrom("Part::Feature")]
    result = [
        measure(item, colors.get(item.Name), wanted) for item in items if not item.Shape.isNull()
    ]
    FreeCAD.closeDocument(document.Name)
    return result


with open(os.environ["PROBE_JOB"]) as source:
    job = json.load(source)
with open(job["answers"], "a") as answers:
    for name in job["paths"]:
        print(json.dumps(opened(name, job["wanted"])), file=answers, flush=True)
