"""skia_weld.py FILE.mds...: prints the processor seconds that Skia's stroker and PathOps take to
unite the paint of each, or "failed". The curves must be chains of lines, conics and cubics."""

import sys
import time
import xml.etree.ElementTree as ElementTree

import pathops

NAMESPACE = "{urn:mdspline}"
CAPS = {"butt": pathops.LineCap.BUTT_CAP, "round": pathops.LineCap.ROUND_CAP, "square": pathops.LineCap.SQUARE_CAP}
JOINS = {"miter": pathops.LineJoin.MITER_JOIN, "round": pathops.LineJoin.ROUND_JOIN, "bevel": pathops.LineJoin.BEVEL_JOIN}


def path_of(shape):
    path = pathops.Path()
    for curve in shape:
        lists = {item.tag[len(NAMESPACE):]: list(map(float, (item.text or "").split())) for item in curve}
        points, weights, at = lists["points"], lists.get("weights"), 0
        path.moveTo(*points[:2])
        for degree in map(int, lists["degrees"]):
            rest = points[2 * at + 2 : 2 * (at + degree) + 2]
            if degree == 2 and weights:
                path.conicTo(*rest, weights[at + 1] / (weights[at] * weights[at + 2]) ** 0.5)
            else:
                (path.lineTo, path.quadTo, path.cubicTo)[degree - 1](*rest)
            at += degree
        if curve.get("closed") == "true":
            path.close()
    return path


def is_opaque(color):
    return color is not None and color.startswith("#") and int(color[7:] or "ff", 16) >= 128


def coats_of(file):
    """Each is a path, and the arguments that stroke it or None."""
    for shape in ElementTree.parse(file).iter(NAMESPACE + "shape"):
        if is_opaque(shape.get("fill")):
            path = path_of(shape)
            path.fillType = pathops.FillType.EVEN_ODD if shape.get("fill-rule") == "evenodd" else pathops.FillType.WINDING
            yield path, None
        if is_opaque(shape.get("stroke")) and float(shape.get("stroke-width", 0)) > 0:
            cap, join = CAPS[shape.get("line-cap", "butt")], JOINS[shape.get("line-join", "miter")]
            yield path_of(shape), (float(shape.get("stroke-width")), cap, join, float(shape.get("miter-limit", 4)))


def seconds_for(coats):
    start = time.process_time()
    builder = pathops.OpBuilder(fix_winding=False, keep_starting_points=False)
    for path, pen in coats:
        if pen:
            path.stroke(*pen)
        builder.add(path, pathops.PathOp.UNION)
    builder.resolve()
    return time.process_time() - start


for name in sys.argv[1:]:
    try:
        print(seconds_for(list(coats_of(name))), flush=True)
    except pathops.PathOpsError:
        print("failed", flush=True)
