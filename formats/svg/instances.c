/* Counts what `use` elements, clips and markers will expand to, before they are expanded.
 *
 * The cost is in control points. An element or a subpath counts as several, for the memory and time
 * that it takes even when it is empty, and long text as the points that it could hold. */
#include "formats/svg/pen.h"

#define ELEMENT_COST 24
#define BYTES_A_POINT 8
#define GLYPH_COST 64 /* a subpath or two, and their points */

static mdsi_svg_cost own_cost(const mdsi_svg_tree *tree, size_t node) {
    const size_t bytes = mdsi_svg_store_span(&tree->store, tree->nodes[node].first_entry,
                                             mdsi_svg_entries_end(tree, node));
    if (tree->nodes[node].kind == SVG_CHARACTERS) {
        return (mdsi_svg_cost){GLYPH_COST * (double)bytes, 0};
    }
    mdsi_svg_path_size size = {0};
    mdsi_svg_path_count(mdsi_svg_attribute(tree, node, SVG_D), true, &size);
    mdsi_svg_path_count(mdsi_svg_attribute(tree, node, SVG_POINTS), false, &size);
    /* An arc has two points for each quarter turn. */
    const size_t most = size.points + 6 * size.arcs;
    return (mdsi_svg_cost){ELEMENT_COST * (1 + (double)size.subpaths) +
                               mdsi_max((double)most, (double)bytes / BYTES_A_POINT),
                           (double)size.points};
}

static void add_cost(mdsi_svg_cost *cost, const mdsi_svg_node *node, double copies) {
    cost->total += copies * node->memo.cost.total;
    cost->points += copies * node->memo.cost.points;
}

/* The `use` that closes a cycle is marked, and draws nothing. */
static size_t target_of(mdsi_svg_file *file, size_t use) {
    const mdsi_svg_tree *tree = &file->tree;
    const size_t target = mdsi_svg_tree_target(tree, use);
    if (target == MDSI_NOT_FOUND || !mdsi_svg_is_drawn(tree->nodes[target].kind)) {
        return MDSI_NOT_FOUND;
    }
    tree->nodes[use].cyclic =
        tree->nodes[target].in_progress || (target < use && use < tree->nodes[target].end);
    return tree->nodes[use].cyclic ? MDSI_NOT_FOUND : target;
}

/* Leaves the cost in the memo of the node. `use` is the last one that led to it. */
static mds_status count(mdsi_svg_file *file, size_t index, size_t use, size_t depth) {
    const mdsi_svg_tree *tree = &file->tree;
    mdsi_svg_node *node = &tree->nodes[index];
    if (node->has_memo) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_reader_nest(file->reader, depth, "references", node->line));
    node->in_progress = true;
    mdsi_svg_cost cost = own_cost(tree, index);
    const size_t target = node->kind == SVG_USE ? target_of(file, index) : MDSI_NOT_FOUND;
    if (target != MDSI_NOT_FOUND) {
        MDSI_CHECK(count(file, target, index, depth + 1));
        add_cost(&cost, &tree->nodes[target], 1);
    }
    const bool holds = mdsi_svg_is_container(node->kind) || !mdsi_svg_is_drawn(node->kind);
    for (size_t i = index + 1; i < node->end; i = tree->nodes[i].end) {
        const mdsi_svg_kind kind = tree->nodes[i].kind;
        tree->nodes[use].cyclic |= holds && tree->nodes[i].in_progress;
        if (holds && mdsi_svg_is_drawn(kind) && kind != SVG_SYMBOL && !tree->nodes[i].in_progress) {
            MDSI_CHECK(count(file, i, use, depth + 1));
            add_cost(&cost, &tree->nodes[i], 1);
        } else {
            cost.total += 1;
        }
    }
    node->memo.cost.total = (float)mdsi_min(cost.total, 1e30);
    node->memo.cost.points = (float)mdsi_min(cost.points, 1e30);
    node->in_progress = false;
    node->has_memo = true;
    return MDS_OK;
}

mds_status mdsi_svg_afford_copies(mdsi_svg_file *file, mdsi_svg_cost cost, size_t node,
                                  const char *what) {
    /* Under a lower limit, the estimate is too rough to refuse by: the real points decide. */
    const double limit =
        mdsi_max((double)file->reader->options->max_control_points, MDSI_MAX_POINTS);
    const size_t line = file->tree.nodes[node].line;
    if (cost.total <= limit) {
        return MDS_OK;
    }
    if (cost.points > limit) {
        return mdsi_fail_at(file->reader->error, MDS_ERROR_LIMIT, line,
                            "%s multiply to more control points than the limit of %zu, which "
                            "--max-points raises",
                            what, file->reader->options->max_control_points);
    }
    return mdsi_fail_at(
        file->reader->error, MDS_ERROR_LIMIT, line,
        "%s multiply past the limit on copies, a weight of %.0f, which --max-points raises: "
        "a point weighs 1, and an element or a subpath %d",
        what, limit, ELEMENT_COST);
}

mds_status mdsi_svg_charge_copies(mdsi_svg_file *file, size_t node, double copies,
                                  const char *what) {
    MDSI_CHECK(count(file, node, node, file->tree.nodes[node].depth + 1U));
    add_cost(&file->copies, &file->tree.nodes[node], copies);
    return mdsi_svg_afford_copies(file, file->copies, node, what);
}

mds_status mdsi_svg_check_instances(mdsi_svg_file *file) {
    const mdsi_svg_tree *tree = &file->tree;
    for (size_t i = 0; i < tree->count;) {
        const mdsi_svg_node *node = &tree->nodes[i];
        if (node->kind == SVG_USE) {
            MDSI_CHECK(mdsi_svg_charge_copies(file, i, 1, "<use> elements"));
        }
        i = mdsi_svg_is_container(node->kind) && node->kind != SVG_SYMBOL ? i + 1 : node->end;
    }
    return MDS_OK;
}
