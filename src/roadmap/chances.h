/* The chances of a graph's edges, and the causes that they share. */
#pragma once

#include "roadmap/exposure.h"
#include "roadmap/internal.h"

/* What the wind does to an edge. All zeros is nothing. */
typedef struct {
    bool may_block;           /* in the graph or in its forecast */
    bool is_stochastic;       /* in the graph */
    double p_blocked;         /* 0 if it is left to `exposure` */
    const Exposure *exposure; /* NULL unless the record decides the chance */
} WindRisk;

/* For one graph. Set the first three; the rest is zeros. */
typedef struct {
    Roadmap *roadmap;
    const GraphRequest *request;
    Network *network;
    ARRAY(WindRisk) risks; /* by edge */
} ChanceModel;

/* Of the path between two places, the earlier first. Asking again costs little. */
Status chances_of_wind(ChanceModel *model, int earlier, int later, WindRisk *risk, Error *error);

/* Whether wind would make the path stochastic, as far as can be told without finding it. */
bool chances_surely_windy(const ChanceModel *model, Place earlier, Place later);

/* Once the graph has all its edges: gives it its causes and its forecast. */
Status chances_add_causes(const ChanceModel *model, Graph *graph, Error *error);
