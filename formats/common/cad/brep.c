/* A profile of n edges sweeps to 3n: the profile, its copy on top, and an upright at each vertex.
 */
#include "formats/common/cad/brep.h"

#include "formats/common/cad/exchange.h"
#include "formats/common/text/text.h"
#include "lib/base/memory.h"
#include <mdspline/operations.h>
#include <stdlib.h>

/* In units of the resolution that the file declares: a reader would collapse a thinner solid. */
#define LEAST_HEIGHT 100

/* Of the diagonal: how far a loop may lie from its plane. */
#define FLATNESS 1e-6

mds_status mdsi_brep_start(mdsi_brep *brep) {
    const mdsi_writer *writer = brep->writer;
    const mds_length wanted = writer->options->extrude;
    brep->height =
        mdsi_length_in(wanted, writer->document->unit, mdsi_box_diagonal(&writer->bounds));
    memset(&brep->counts, 0, sizeof brep->counts);
    const double least = LEAST_HEIGHT * mdsi_exchange_resolution(writer);
    const double most = least / (LEAST_HEIGHT * DBL_EPSILON);
    if (wanted.value > 0 && writer->document->curves.count > 0 &&
        !(brep->height >= least && brep->height <= most)) {
        return mdsi_fail(
            writer->error, MDS_ERROR_LIMIT,
            "the extrusion is %.3g high; the limits for this drawing are %.3g and %.3g",
            brep->height, least, most);
    }
    return MDS_OK;
}

/* The loop's normal, as long as its area. */
static mds_status find_area(const mds_curve *curve, mdsi_vec *area, mds_error *error) {
    static const mdsi_affine views[] = {{.y.x = 1, .z.y = 1}, {.z.x = 1, .x.y = 1}};
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    double seen[2] = {0, 0};
    for (size_t i = 0; i < 2 && hull.max.z - hull.min.z > mdsi_box_noise(&hull); i++) {
        mds_curve *view = NULL;
        MDSI_CHECK(mdsi_curve_map(curve, &views[i], 2, &view, error));
        seen[i] = mds_curve_area(view);
        mds_curve_free(view);
    }
    *area = (mdsi_vec){seen[0], seen[1], mds_curve_area(curve)};
    return MDS_OK;
}

/* The x axis is as near the drawing's as the plane allows. */
static mdsi_affine frame_about(mdsi_vec normal, mdsi_vec origin) {
    const mdsi_vec axis = fabs(normal.x) < 0.75 ? (mdsi_vec){1, 0, 0} : (mdsi_vec){0, 1, 0};
    const mdsi_vec y = mdsi_normalize(mdsi_cross(normal, axis));
    return (mdsi_affine){mdsi_cross(y, normal), y, normal, origin};
}

static bool lies_in(const mdsi_brep *brep, const mds_curve *curve, const mdsi_affine *plane) {
    const double tolerance = FLATNESS * mdsi_box_diagonal(&brep->writer->bounds);
    for (size_t i = 0; i < mdsi_curve_bezier_count(curve); i++) {
        const mdsi_vec offset = mdsi_sub(mdsi_curve_bezier_point(curve, i), plane->origin);
        if (fabs(mdsi_dot(offset, plane->z)) > tolerance) {
            return false;
        }
    }
    return true;
}

static void clear(mdsi_brep *brep) {
    brep->vertex_count = brep->edge_count = brep->coedge_count = 0;
    brep->loop_count = brep->face_count = 0;
    mdsi_curve_list_free(&brep->halves);
}

/* Adds the segments that were cut last, each to start where the one before it ends. */
static mds_status add_edges(mdsi_brep *brep) {
    const mdsi_segments *segments = &brep->segments;
    if (!MDSI_RESERVE(brep->edges, brep->edge_capacity, brep->edge_count + segments->count + 1)) {
        return mdsi_no_memory(brep->writer->error);
    }
    for (size_t i = 0; i < segments->count; i++, brep->edge_count++) {
        brep->edges[brep->edge_count] = (mdsi_edge){.segment = segments->items[i],
                                                    .curve = segments->curve,
                                                    .from = brep->edge_count,
                                                    .to = brep->edge_count + 1};
    }
    return MDS_OK;
}

/* A spline that meets itself leaves a reader to guess which end a vertex is, so it is halved. */
static mds_status add_halves(mdsi_brep *brep, const mds_curve *curve, mds_form form) {
    mds_error *error = brep->writer->error;
    const double *breaks = curve->space.breaks;
    const mdsi_segment *all = brep->segments.items;
    const size_t middle = all->first_piece + all->piece_count / 2;
    const double t =
        all->piece_count > 1 ? breaks[middle] : (breaks[middle] + breaks[middle + 1]) / 2;
    mdsi_curve_list *list = &brep->halves;
    if (!MDSI_RESERVE(list->items, list->capacity, list->count + 2)) {
        return mdsi_no_memory(error);
    }
    mds_curve **halves = list->items + list->count;
    MDSI_CHECK(mds_curve_split(curve, t, &halves[0], &halves[1], error));
    list->count += 2;
    for (size_t i = 0; i < 2; i++) {
        MDSI_CHECK(mdsi_segments_cut(&brep->segments, halves[i], form, error));
        MDSI_CHECK(add_edges(brep));
    }
    return MDS_OK;
}

/* Adds the curve's edges. No form keeps a crease inside one. */
static mds_status add_curve(mdsi_brep *brep, const mds_curve *curve) {
    const mds_form form = brep->writer->form == MDS_FORM_BEZIER ? MDS_FORM_BEZIER : MDS_FORM_NATIVE;
    const size_t first = brep->edge_count;
    MDSI_CHECK(mdsi_segments_cut(&brep->segments, curve, form, brep->writer->error));
    const bool lone = brep->segments.count == 1 && curve->closed;
    mdsi_segment *only = brep->segments.items;
    /* Open CASCADE starts a whole IGES ellipse at its major axis, wherever its vertex is. */
    if (lone && only->whole && only->kind == MDSI_SEGMENT_ELLIPSE) {
        only->arc.start = 0;
        only->start = only->end = mdsi_add(only->arc.center, only->arc.u);
    }
    MDSI_CHECK(lone && !only->whole ? add_halves(brep, curve, form) : add_edges(brep));
    if (curve->closed && brep->edge_count > first) {
        brep->edges[brep->edge_count - 1].to = first;
    }
    return MDS_OK;
}

mds_status mdsi_brep_wire(mdsi_brep *brep, const mds_curve *curve) {
    clear(brep);
    MDSI_CHECK(add_curve(brep, curve));
    brep->vertex_count = brep->edge_count;
    if (!curve->closed && brep->edge_count > 0) {
        brep->edges[brep->vertex_count++].segment.start = mdsi_curve_end(curve);
    }
    return MDS_OK;
}

/* The profile's loops count edges, as the coedges of the first face will. */
static mds_status add_profile_loop(mdsi_brep *brep, const mds_curve *curve) {
    const size_t first = brep->edge_count;
    MDSI_CHECK(add_curve(brep, curve));
    if (!MDSI_RESERVE(brep->loops, brep->loop_capacity, brep->loop_count + 1)) {
        return mdsi_no_memory(brep->writer->error);
    }
    brep->loops[brep->loop_count++] = (mdsi_loop){first, brep->edge_count - first};
    return MDS_OK;
}

static mds_status take_profile(mdsi_brep *brep, const mdsi_shape *shape, size_t *next,
                               mdsi_affine *plane) {
    mds_curve *const *curves = brep->writer->document->curves.items + shape->first_curve;
    for (; *next < shape->curve_count; ++*next) {
        const mds_curve *curve = curves[*next];
        if (!curve->closed || mdsi_segments_none(curve)) {
            brep->counts.open += !mdsi_segments_none(curve);
            continue;
        }
        mdsi_vec area;
        MDSI_CHECK(find_area(curve, &area, brep->writer->error));
        mdsi_box hull = MDSI_EMPTY_BOX;
        mdsi_curve_hull(curve, &hull);
        const mdsi_affine own = frame_about(mdsi_normalize(area), mdsi_curve_start(curve));
        if (mdsi_norm(area) <= mdsi_box_resolution(&hull) * mdsi_box_diagonal(&hull) ||
            !lies_in(brep, curve, &own)) {
            brep->counts.shapeless++;
            continue;
        }
        if (brep->loop_count == 0) {
            *plane = own;
        } else if (mdsi_dot(area, plane->z) > 0 || !lies_in(brep, curve, plane)) {
            break;
        }
        MDSI_CHECK(add_profile_loop(brep, curve));
    }
    return MDS_OK;
}

static void add_sweeps(mdsi_brep *brep, size_t count, mdsi_vec lift) {
    for (size_t i = 0; i < count; i++) {
        mdsi_edge *top = &brep->edges[count + i];
        *top = brep->edges[i];
        top->segment.start = mdsi_add(top->segment.start, lift);
        top->segment.end = mdsi_add(top->segment.end, lift);
        top->segment.arc.center = mdsi_add(top->segment.arc.center, lift);
        top->lift = lift;
        top->from += count;
        top->to += count;
        brep->edges[2 * count + i] = (mdsi_edge){.segment = {.kind = MDSI_SEGMENT_LINE,
                                                             .start = brep->edges[i].segment.start,
                                                             .end = top->segment.start},
                                                 .from = i,
                                                 .to = count + i};
    }
    brep->vertex_count = 2 * count;
    brep->edge_count = 3 * count;
}

/* A cap on the edges from `offset` on, which runs against them unless `forward`. */
static void add_cap(mdsi_brep *brep, const mdsi_affine *plane, size_t loop_count, size_t offset,
                    bool forward) {
    brep->faces[brep->face_count++] = (mdsi_face){
        .frame = *plane, .outward = true, .first_loop = brep->loop_count, .loop_count = loop_count};
    for (size_t i = 0; i < loop_count; i++) {
        const mdsi_loop profile = brep->loops[i];
        brep->loops[brep->loop_count++] = (mdsi_loop){brep->coedge_count, profile.count};
        for (size_t j = 0; j < profile.count; j++) {
            const size_t edge = profile.first + (forward ? j : profile.count - 1 - j);
            brep->coedges[brep->coedge_count++] = (mdsi_coedge){offset + edge, forward};
        }
    }
}

/* A cylinder's own seam is kept clear of a wall that does not go all round. */
static mdsi_face wall_on(const mdsi_segment *segment, mdsi_vec up) {
    mdsi_face wall = {MDSI_SURFACE_EXTRUSION, frame_about(up, segment->start), .outward = true};
    const mdsi_segment_kind kind = mdsi_exchange_kind(segment);
    if (kind == MDSI_SEGMENT_LINE) {
        const mdsi_vec out = mdsi_normalize(mdsi_cross(mdsi_sub(segment->end, segment->start), up));
        wall.kind = MDSI_SURFACE_PLANE;
        wall.frame = (mdsi_affine){mdsi_cross(up, out), up, out, segment->start};
    } else if (kind == MDSI_SEGMENT_CIRCLE) {
        const mdsi_arc *arc = &segment->arc;
        const mdsi_arc turn = {.u = arc->u, .v = arc->v};
        const double seam = segment->whole ? arc->start : arc->start + arc->sweep / 2 + MDSI_PI;
        const mdsi_vec x = mdsi_normalize(mdsi_arc_point(&turn, seam));
        wall.kind = MDSI_SURFACE_CYLINDER;
        wall.frame = (mdsi_affine){x, mdsi_cross(up, x), up, arc->center};
        wall.radius = mdsi_norm(arc->u);
        wall.outward = mdsi_dot(mdsi_exchange_frame(arc).z, up) > 0;
    }
    return wall;
}

static void add_walls(mdsi_brep *brep, size_t count, mdsi_vec up) {
    for (size_t i = 0; i < count; i++) {
        const mdsi_edge *edge = &brep->edges[i];
        mdsi_face *wall = &brep->faces[brep->face_count++];
        *wall = wall_on(&edge->segment, up);
        wall->edge = i;
        wall->first_loop = brep->loop_count;
        wall->loop_count = 1;
        const mdsi_coedge sides[] = {
            {i, true}, {2 * count + edge->to, true}, {count + i, false}, {2 * count + i, false}};
        brep->loops[brep->loop_count++] = (mdsi_loop){brep->coedge_count, MDSI_COUNT(sides)};
        memcpy(brep->coedges + brep->coedge_count, sides, sizeof sides);
        brep->coedge_count += MDSI_COUNT(sides);
    }
}

mds_status mdsi_brep_next(mdsi_brep *brep, const mdsi_shape *shape, size_t *next) {
    mdsi_affine plane = MDSI_IDENTITY;
    clear(brep);
    MDSI_CHECK(take_profile(brep, shape, next, &plane));
    const size_t count = brep->edge_count;
    const size_t loop_count = brep->loop_count;
    if (count == 0) {
        return MDS_OK;
    }
    if (!MDSI_RESERVE(brep->edges, brep->edge_capacity, 3 * count) ||
        !MDSI_RESERVE(brep->coedges, brep->coedge_capacity, 6 * count) ||
        !MDSI_RESERVE(brep->loops, brep->loop_capacity, 3 * loop_count + count) ||
        !MDSI_RESERVE(brep->faces, brep->face_capacity, 2 + count)) {
        return mdsi_no_memory(brep->writer->error);
    }
    brep->counts.bodies++;
    brep->vertex_count = count;
    if (brep->height == 0) {
        add_cap(brep, &plane, loop_count, 0, true);
        return MDS_OK;
    }
    const mdsi_vec lift = mdsi_scale(plane.z, brep->height);
    const mdsi_affine bottom = frame_about(mdsi_scale(plane.z, -1), plane.origin);
    plane.origin = mdsi_add(plane.origin, lift);
    add_sweeps(brep, count, lift);
    add_cap(brep, &bottom, loop_count, 0, false);
    add_cap(brep, &plane, loop_count, count, true);
    add_walls(brep, count, plane.z);
    return MDS_OK;
}

mds_status mdsi_edge_prepare(const mdsi_edge *edge, mdsi_segments *spline, mds_error *error) {
    spline->curve = edge->curve;
    spline->point_count = 0;
    MDSI_CHECK(mdsi_exchange_prepare(spline, &edge->segment, error));
    for (size_t i = 1; i + 1 < spline->point_count; i++) {
        spline->points[i] = mdsi_add(spline->points[i], edge->lift);
    }
    return MDS_OK;
}

/* A weld of everything is black if it has no one colour, and a black solid shows no relief. */
mds_color mdsi_brep_color(const mds_options *options, const mdsi_shape *shape) {
    const mds_color color = mdsi_exchange_color(&shape->style);
    const bool plain = mdsi_brep_wanted(options) && options->weld == MDS_WELD_ALL;
    return plain && color == MDS_RGB(0) ? 0 : color;
}

/* A word follows the colour, because programs number equal names by counting up their last digits.
 */
const char *mdsi_brep_name(const mds_options *options, const mdsi_shape *shape,
                           char text[MDSI_BREP_NAME_SIZE]) {
    const mds_style *style = &shape->style;
    const mds_color color = mdsi_brep_color(options, shape);
    char code[10];
    mdsi_color_format(color, code);
    mdsi_print(text, MDSI_BREP_NAME_SIZE, "%s%spart", color ? code : "", color ? " " : "");
    return style->name ? style->name : (style->layer ? style->layer : text);
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

void mdsi_brep_report(const mdsi_brep *brep) {
    mdsi_messages *messages = brep->writer->messages;
    const size_t bodies = brep->counts.bodies;
    if (brep->counts.open > 0) {
        mdsi_warn(messages, 0,
                  "left out %zu open curve%s with no inside: --join-tolerance closes gaps, and "
                  "--strokes paint gives a stroke its width",
                  brep->counts.open, plural(brep->counts.open));
    }
    if (brep->counts.shapeless > 0) {
        mdsi_warn(messages, 0, "left out %zu closed curve%s with no area or no plane",
                  brep->counts.shapeless, plural(brep->counts.shapeless));
    }
    if (brep->height > 0 && bodies > 0) {
        mdsi_note(messages, "%zu solid%s, %.6g %s high", bodies, plural(bodies), brep->height,
                  mds_unit_name(brep->writer->document->unit));
    } else if (mdsi_brep_wanted(brep->writer->options)) {
        mdsi_note(messages, "%zu %s%s", bodies, brep->writer->options->faces ? "face" : "solid",
                  plural(bodies));
    }
}

void mdsi_brep_free(mdsi_brep *brep) {
    free(brep->edges);
    free(brep->coedges);
    free(brep->loops);
    free(brep->faces);
    mdsi_segments_free(&brep->segments);
    mdsi_curve_list_free(&brep->halves);
}
