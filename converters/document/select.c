#include "converters/document/select.h"

#include "formats/common/text/color_list.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

typedef enum property { LAYER, NAME, COLOR, PROPERTY_COUNT } property;

static const char *const nouns[PROPERTY_COUNT] = {"layer", "name", "colour"};

typedef struct selection {
    mds_document *document;
    unsigned char *matches; /* by shape: a bit for each property */
    bool *inside;           /* by the number of a group: whether it or one around it has the name */
    mdsi_messages *messages;
    mds_error *error;
} selection;

static bool same_color(mds_color own, mds_color wanted) {
    return own != 0 && (own & 0xFFFFFFU) == (wanted & 0xFFFFFFU);
}

static void mark_groups(selection *job, property which, const char *item, size_t length) {
    const mdsi_groups *groups = &job->document->groups;
    const size_t name = mdsi_names_find(&groups->names, item, length);
    for (size_t i = 0; i < groups->count; i++) {
        const mdsi_group *group = &groups->items[i];
        job->inside[i + 1] =
            job->inside[group->outer] || (group->name == name && (which == NAME || group->layer));
    }
}

static const char *hint(const selection *job) {
    return job->document->hidden_count > 0
               ? "; hidden or unpainted shapes were left out, which --hidden reads"
               : "";
}

/* Marks the shapes that have this value, and says whether there are any. */
static bool mark(selection *job, property which, const char *item, size_t length, mds_color color) {
    bool any = false;
    mark_groups(job, which, item, length);
    for (size_t i = 0; i < job->document->shape_count; i++) {
        const mds_style *style = &job->document->shapes[i].style;
        /* CAD programs call the lack of a layer "0". */
        const char *own = which == LAYER ? (style->layer ? style->layer : "0") : style->name;
        if (which == COLOR ? same_color(style->stroke, color) || same_color(style->fill, color)
                           : job->inside[job->document->shapes[i].staging.group] ||
                                 (own && strncmp(own, item, length) == 0 && own[length] == '\0')) {
            job->matches[i] |= (unsigned char)(1U << which);
            any = true;
        }
    }
    return any;
}

static mds_status mark_list(selection *job, property which, const char *list) {
    /* A name may hold commas itself. */
    if (which != COLOR && mark(job, which, list, strlen(list), 0)) {
        return MDS_OK;
    }
    while (*list) {
        const char *item = list;
        mds_color color = 0;
        if (which == COLOR) {
            MDSI_CHECK(mdsi_color_list_next(&list, &color, job->error));
        } else {
            list += strcspn(list, ",");
            list += *list == ',';
        }
        const size_t length = (size_t)(list - item) - (list[-1] == ',');
        if (!mark(job, which, item, length, color)) {
            mdsi_warn(job->messages, 0, "no shape has the %s '%.*s'%s", nouns[which], (int)length,
                      item, hint(job));
        }
    }
    return MDS_OK;
}

static mds_status fail_empty(const selection *job, bool by_layer) {
    char list[300] = "";
    const mdsi_names *layers = &job->document->layers;
    for (size_t i = 0; by_layer && i < layers->count && strlen(list) + 8 < sizeof list; i++) {
        mdsi_print(list + strlen(list), sizeof list - strlen(list), "%s'%s'",
                   i ? ", " : "; the layers are ", layers->items[i]);
    }
    return mdsi_fail(job->error, MDS_ERROR_INPUT, "no shape matches the selection%s%s", hint(job),
                     list);
}

static mds_status move_matching(selection *job, unsigned wanted, mds_document *kept) {
    mds_document *document = job->document;
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        if (job->matches[i] != wanted) {
            continue;
        }
        MDSI_CHECK(mdsi_document_add_like(kept, shape, job->error));
        kept->shapes[kept->shape_count - 1].staging.group = 0;
        for (size_t j = shape->first_curve; j < shape->first_curve + shape->curve_count; j++) {
            mds_curve *curve = document->curves.items[j];
            document->curves.items[j] = NULL;
            MDSI_CHECK(mdsi_document_take_curve(kept, curve, job->error));
        }
    }
    return kept->shape_count > 0 ? MDS_OK : fail_empty(job, wanted & 1U << LAYER);
}

static mds_status choose(selection *job, const char *const lists[PROPERTY_COUNT],
                         mds_document *kept) {
    unsigned wanted = 0;
    for (property which = LAYER; which < PROPERTY_COUNT; which++) {
        if (lists[which]) {
            wanted |= 1U << which;
            MDSI_CHECK(mark_list(job, which, lists[which]));
        }
    }
    return move_matching(job, wanted, kept);
}

mds_status mdsi_select(mds_document *document, const mds_options *options, mdsi_messages *messages,
                       mds_error *error) {
    const char *const lists[PROPERTY_COUNT] = {options->layers, options->names, options->colors};
    if (!lists[LAYER] && !lists[NAME] && !lists[COLOR]) {
        return MDS_OK;
    }
    mds_document *kept = NULL;
    MDSI_CHECK(mdsi_document_like(document, &kept, error));
    selection job = {document, calloc(document->shape_count + 1, 1),
                     calloc(document->groups.count + 1, sizeof(bool)), messages, error};
    const mds_status status =
        job.matches && job.inside ? choose(&job, lists, kept) : mdsi_no_memory(error);
    free(job.matches);
    free(job.inside);
    if (status == MDS_OK) {
        mdsi_document_replace(document, kept);
    } else {
        mds_document_free(kept);
    }
    return status;
}
