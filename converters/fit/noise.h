/* Advice on a tolerance that is too fine for the points. */
#ifndef MDSI_FIT_NOISE_H
#define MDSI_FIT_NOISE_H

#include "converters/pipeline/goal.h"
#include "formats/messages.h"

/* If the goal is a fit and the vertices of a polyline scatter by about its tolerance or more, notes
 * that, and which tolerance would do. */
void mdsi_note_noise(const mds_document *document, const mdsi_goal *goal, mdsi_messages *messages);

#endif
