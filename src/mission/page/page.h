/* The offline HTML pages of a plan and of its trials: what the two share. */
#pragma once

#include "draw/map.h"
#include "mission/plan.h"
#include "mission/plane.h"

/* The head, the heading and `banner`, which may be NULL. Both are our own words. */
void page_begin(const char *title, const char *banner, Text *out);

/* Opens <main>, with a map that can be zoomed; and then opens the <section> beside it. */
void page_add_figure(const Text *map, Text *out);

/* Adds the shared script and the embedded resource `script`, which read `data`, and closes the
 * page. `data` is JSON that holds no text of the user's. */
Status page_end(const Text *data, const char *script, Text *out, Error *error);

/* Draws `map` with the plan's graph and the labels of its edges. Of an abridged plan it shows only
 * the edges that are listed, or that have a state; and of very many, labels only the latter. */
Status page_draw_map(const Plan *plan, Map map, Text *out, Error *error);

/* Appends the route of a boat that judges every edge rightly, leaving out its failed attempts. */
Status page_trace_route(const Plan *plan, const EdgeSet *blocked, PointList *route, Error *error);

/* A table cell; and a paragraph for each line of plain text, which is then freed. */
void page_add_cell(void (*describe)(double, Text *), double value, Text *out);
void page_add_paragraphs(Text *lines, Text *out);

/* Appends "x,y" to a tenth of a metre. */
void page_add_point(Point point, Text *out);
