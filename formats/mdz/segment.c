/* The order of the arithmetic that draws a segment is part of the format. So it is spelled out
 * here, and leaves to lib/base/vector.h only what can be done in one way. */
#include "formats/mdz/segment.h"

static double length_of(double x, double y) {
    return __builtin_sqrt(x * x + y * y);
}

static mdsi_vec unit_of(mdsi_vec v, mdsi_vec otherwise) {
    const double length = length_of(v.x, v.y);
    return length > 0 && length <= DBL_MAX ? (mdsi_vec){v.x / length, v.y / length, 0} : otherwise;
}

static mdsi_vec left_of(mdsi_vec v) {
    return (mdsi_vec){-v.y, v.x, 0};
}

bool mdsi_mdz_plane_of(const mds_curve *curve, double slack, mdsi_mdz_plane *plane) {
    *plane = (mdsi_mdz_plane){MDZ_FLAT, 0};
    if (curve->dimension < 3) {
        return curve->dimension == 2;
    }
    for (int axis = 2; axis >= 0; axis--) {
        const double offset = curve->points[axis];
        size_t i = 0;
        while (i < curve->space.dimension &&
               fabs(curve->points[3 * i + (size_t)axis] - offset) <= slack) {
            i++;
        }
        if (i == curve->space.dimension) {
            *plane = (mdsi_mdz_plane){(mdsi_mdz_facing)(3 - axis), offset + 0.0};
            return true;
        }
    }
    return false;
}

mdsi_vec mdsi_mdz_into_plane(const mdsi_mdz_plane *plane, mdsi_vec point) {
    return (mdsi_vec){plane->facing == MDZ_FACING_X ? point.y : point.x,
                      plane->facing >= MDZ_FACING_Y ? point.z : point.y, 0};
}

mdsi_vec mdsi_mdz_out_of_plane(const mdsi_mdz_plane *plane, mdsi_vec point) {
    switch (plane->facing) {
    case MDZ_FACING_X:
        return (mdsi_vec){plane->offset, point.x, point.y};
    case MDZ_FACING_Y:
        return (mdsi_vec){point.x, plane->offset, point.y};
    default:
        return (mdsi_vec){point.x, point.y, plane->offset};
    }
}

void mdsi_mdz_handle_axes(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment, int handle,
                          mdsi_vec axes[2]) {
    const mdsi_vec chord = mdsi_mdz_chord(pen, segment);
    const double inward = handle ? -1 : 1;
    axes[0] = axes[1] = (mdsi_vec){0, 0, 0};
    switch (segment->modes[handle]) {
    case MDZ_FREE: {
        const mdsi_vec along = unit_of(chord, (mdsi_vec){1, 0, 0});
        axes[0] = mdsi_scale(along, inward);
        axes[1] = left_of(along);
        break;
    }
    case MDZ_ALONG_X:
        axes[0].x = chord.x < 0 ? -inward : inward;
        break;
    case MDZ_ALONG_Y:
        axes[0].y = chord.y < 0 ? -inward : inward;
        break;
    case MDZ_TANGENT:
        axes[0] = handle ? mdsi_scale(pen->first_tangent, -1) : pen->tangent;
        break;
    case MDZ_RETRACTED:
        break;
    }
}

void mdsi_mdz_settle_level(mdsi_mdz_segment *segment) {
    int64_t digits = mdsi_mdz_has_height(segment->type) ? segment->height : 0;
    for (int i = 0; i < 2; i++) {
        digits |= segment->handles[i][0] | segment->handles[i][1];
    }
    segment->level = __builtin_ctzll((uint64_t)digits | 1U << MDZ_MAX_LEVEL);
}

static mdsi_vec handle_vector(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment,
                              int handle) {
    if (pen->outline) {
        return (mdsi_vec){(double)segment->handles[handle][0], (double)segment->handles[handle][1],
                          0};
    }
    mdsi_vec axes[2];
    mdsi_mdz_handle_axes(pen, segment, handle, axes);
    return mdsi_add(mdsi_scale(axes[0], (double)segment->handles[handle][0] / 4),
                    mdsi_scale(axes[1], (double)segment->handles[handle][1] / 4));
}

/* Halves the arc until its pieces are quarter turns or little more, and adds them. */
static void add_bow(mdsi_mdz_stroke *stroke, const mdsi_mdz_bow *arc, mdsi_vec end, int depth) {
    mdsi_vec *points = &stroke->points[2 * (size_t)stroke->count];
    const mdsi_vec middle = mdsi_scale(mdsi_add(points[0], end), 0.5);
    const double square = arc->cosine * arc->cosine + arc->sine * arc->sine;
    if (depth == 2 || arc->cosine >= 0.875 * fabs(arc->sine)) {
        points[1] = mdsi_sub(middle, mdsi_scale(arc->across, arc->sine / arc->cosine));
        points[2] = end;
        stroke->weight = __builtin_sqrt(arc->cosine * arc->cosine / square);
        stroke->count++;
        return;
    }
    const double cosine = arc->cosine + __builtin_sqrt(square);
    const double bulge = arc->sine / cosine;
    const mdsi_vec rise = mdsi_scale(arc->across, bulge);
    const mdsi_vec lean = mdsi_scale(arc->half, bulge);
    const mdsi_mdz_bow first = {mdsi_scale(mdsi_sub(arc->half, rise), 0.5),
                                mdsi_scale(mdsi_add(arc->across, lean), 0.5), cosine, arc->sine};
    const mdsi_mdz_bow second = {mdsi_scale(mdsi_add(arc->half, rise), 0.5),
                                 mdsi_scale(mdsi_sub(arc->across, lean), 0.5), cosine, arc->sine};
    add_bow(stroke, &first, mdsi_sub(middle, rise), depth + 1);
    add_bow(stroke, &second, end, depth + 1);
}

/* Radii that are too short give a half turn. */
static mdsi_mdz_bow bow_of_radii(mdsi_vec half, const mdsi_mdz_segment *segment) {
    const double radius = (double)segment->handles[0][0];
    const double ratio = radius / (double)segment->handles[0][1];
    const double square = half.x * half.x + (half.y * ratio) * (half.y * ratio);
    const double cosine = __builtin_sqrt(mdsi_max(radius * radius - square, 0));
    const double sine = __builtin_sqrt(square);
    return (mdsi_mdz_bow){half,
                          {-half.y * ratio, half.x / ratio, 0},
                          segment->height % 2 ? cosine : -cosine,
                          segment->height < 0 ? -sine : sine};
}

mdsi_mdz_bow mdsi_mdz_bow_of(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment) {
    const mdsi_vec chord = mdsi_mdz_chord(pen, segment);
    const mdsi_vec half = mdsi_scale(chord, 0.5);
    if (pen->outline && mdsi_mdz_has_height(segment->type)) {
        return bow_of_radii(half, segment);
    }
    const double height = (double)segment->height;
    mdsi_mdz_bow arc = {half, left_of(half), 1, height};
    if (segment->type == MDZ_BEND) {
        arc.cosine = pen->tangent.x * chord.x + pen->tangent.y * chord.y;
        arc.sine = pen->tangent.x * chord.y - pen->tangent.y * chord.x;
    } else if (segment->type == MDZ_HALF) {
        arc.cosine = 0;
    } else if (mdsi_mdz_has_height(segment->type)) {
        arc.cosine = (chord.x * chord.x + chord.y * chord.y) - height * height / 4;
        arc.sine = height * length_of(chord.x, chord.y);
    } else if (segment->type == MDZ_OVAL_QUARTER) {
        const double side = (chord.x < 0) == (chord.y < 0) ? 1 : -1;
        arc.across = (mdsi_vec){-side * half.x, side * half.y, 0};
    } else if (segment->type == MDZ_OVAL_HALF) {
        arc.cosine = 0;
        arc.sine = 1;
    }
    if (mdsi_mdz_handle_count(segment->type) > 0) {
        arc.across = handle_vector(pen, segment, 0);
    }
    return arc;
}

bool mdsi_mdz_draw(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment,
                   mdsi_mdz_stroke *stroke) {
    mdsi_vec *points = stroke->points;
    const mdsi_vec end = {(double)segment->end[0], (double)segment->end[1], 0};
    points[0] = (mdsi_vec){(double)pen->at[0], (double)pen->at[1], 0};
    stroke->weight = 1;
    if (segment->type == MDZ_LINE || segment->type == MDZ_QUADRATIC || segment->type == MDZ_CUBIC) {
        stroke->count = 1;
        stroke->degree = 1 + mdsi_mdz_handle_count(segment->type);
        for (int i = 1; i < stroke->degree; i++) {
            points[i] = mdsi_add(i == 1 ? points[0] : end, handle_vector(pen, segment, i - 1));
        }
        points[stroke->degree] = end;
    } else {
        const mdsi_mdz_bow arc = mdsi_mdz_bow_of(pen, segment);
        stroke->count = 0;
        stroke->degree = 2;
        if (mdsi_equal(points[0], end) || !(fabs(arc.sine) * 0x1p20 >= -arc.cosine) ||
            arc.sine == 0) {
            return false;
        }
        add_bow(stroke, &arc, end, 0);
        if (!(stroke->weight < 1)) {
            return false;
        }
    }
    for (int i = 0; i <= stroke->count * stroke->degree; i++) {
        points[i] = (mdsi_vec){mdsi_mdz_value(&pen->grid, points[i].x),
                               mdsi_mdz_value(&pen->grid, points[i].y), 0};
    }
    return true;
}

/* Tangents come from the finished points, so they are the same however a stroke was described. */
void mdsi_mdz_advance(mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment,
                      const mdsi_mdz_stroke *stroke) {
    const mdsi_vec *points = stroke->points;
    const int last = stroke->count * stroke->degree;
    for (int i = 1; i <= last && pen->first_tangent.x == 0 && pen->first_tangent.y == 0; i++) {
        pen->first_tangent = unit_of(mdsi_sub(points[i], points[0]), pen->first_tangent);
    }
    int before = last - 1;
    while (before > 0 && mdsi_equal(points[before], points[last])) {
        before--;
    }
    pen->tangent = unit_of(mdsi_sub(points[last], points[before]), pen->tangent);
    pen->at[0] = segment->end[0];
    pen->at[1] = segment->end[1];
}

void mdsi_mdz_build_start(mdsi_builder *builder, const mdsi_mdz_plane *plane,
                          const mdsi_mdz_pen *pen) {
    builder->dimension = plane->facing == MDZ_FLAT ? 2 : 3;
    mdsi_builder_move(builder, mdsi_mdz_out_of_plane(plane, mdsi_mdz_point(&pen->grid, pen->at)));
}

void mdsi_mdz_build(mdsi_builder *builder, const mdsi_mdz_plane *plane,
                    const mdsi_mdz_stroke *stroke) {
    for (int piece = 0; piece < stroke->count; piece++) {
        mdsi_vec points[3] = {{0, 0, 0}};
        for (int i = 0; i < stroke->degree; i++) {
            points[i] =
                mdsi_mdz_out_of_plane(plane, stroke->points[piece * stroke->degree + i + 1]);
        }
        if (stroke->degree == 1) {
            mdsi_builder_line(builder, points[0]);
        } else if (stroke->degree == 2) {
            mdsi_builder_conic(builder, points[0], stroke->weight, points[1]);
        } else {
            mdsi_builder_cubic(builder, points[0], points[1], points[2]);
        }
    }
}
