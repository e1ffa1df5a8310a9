#include "mission/export/geopackage.h"

#include <ogr_api.h>

#include "geo/crs.h"
#include "geo/gdal.h"
#include "mission/describe.h"
#include "mission/executor/course.h"

typedef struct {
    const char *name;
    OGRFieldType type;
} Field;

typedef struct {
    const char *name;
    OGRwkbGeometryType shape;
    Field fields[10]; /* then `simulated`, and `sampled` if its figures are */
    /* Sets the fields, in their order, and adds the points. */
    Status (*fill)(const Mission *, int index, OGRFeatureH, OGRGeometryH, Error *);
} Layer;

static Status fill_site(const Mission *mission, int index, OGRFeatureH feature, OGRGeometryH shape,
                        Error *error) {
    (void)error;
    const Graph *graph = mission->plan->graph;
    const Site *site = &mission->sites->sites.items[index];
    double chance = 1;
    for (int i = 0; i < graph->targets.count; i++)
        chance = graph->targets.items[i] == index ? mission->plan->site_chances[i] : chance;
    OGR_F_SetFieldString(feature, 0, site->name);
    OGR_F_SetFieldString(feature, 1, index == graph->start ? "start" : "target");
    OGR_F_SetFieldDouble(feature, 2, chance);
    OGR_F_SetFieldDouble(feature, 3, site->moved_m);
    OGR_G_AddPoint_2D(shape, site->position.x, site->position.y);
    return PCCTP_OK;
}

static Status fill_edge(const Mission *mission, int index, OGRFeatureH feature, OGRGeometryH shape,
                        Error *error) {
    (void)error;
    const Edge *edge = &mission->full->edges.items[index];
    const Edge *planned = &mission->plan->graph->edges.items[index];
    const EdgeOutlook *outlook = &mission->plan->edges[index];
    OGR_F_SetFieldInteger(feature, 0, index);
    OGR_F_SetFieldString(feature, 2, edge->p_blocked == 0 ? "safe" : describe_edge_kind(edge));
    OGR_F_SetFieldString(feature, 3,
                         edge_is_stochastic(planned) ? "uncertain"
                         : planned->p_blocked == 0   ? "safe"
                                                     : "blocked");
    OGR_F_SetFieldDouble(feature, 4, edge->length_m);
    OGR_F_SetFieldDouble(feature, 5, edge->p_blocked);
    OGR_F_SetFieldDouble(feature, 6, outlook->expected_uses);
    if (edge_is_stochastic(planned)) {
        OGR_F_SetFieldString(feature, 1, outlook->label);
        OGR_F_SetFieldDouble(feature, 7, attempt_time_limit_s(mission->boat, edge->length_m));
    }
    for (int i = 0; i < edge->path_count; i++)
        OGR_G_AddPoint_2D(shape, edge->path[i].x, edge->path[i].y);
    return PCCTP_OK;
}

static Status fill_leg(const Mission *mission, int index, OGRFeatureH feature, OGRGeometryH shape,
                       Error *error) {
    const Plan *plan = mission->plan;
    const Leg *leg = &plan->policy->legs.items[index];
    Text description = {0};
    describe_leg(plan, index, &description);
    OGR_F_SetFieldInteger(feature, 0, leg_number(index));
    OGR_F_SetFieldDouble(feature, 1, plan->legs[index].chance);
    OGR_F_SetFieldDouble(feature, 2, leg_length_m(plan->graph, plan->policy, leg));
    OGR_F_SetFieldString(feature, 3, text_string(&description));
    if (leg->attempt != POLICY_END) {
        OGR_F_SetFieldString(feature, 4, plan->edges[leg->attempt].label);
        if (plan_lists_leg(plan, leg->if_open))
            OGR_F_SetFieldInteger(feature, 5, leg_number(leg->if_open));
        if (plan_lists_leg(plan, leg->if_blocked))
            OGR_F_SetFieldInteger(feature, 6, leg_number(leg->if_blocked));
    }
    Course course = {0};
    Status status = text_status(&description, error);
    if (status == PCCTP_OK)
        status = course_trace(plan->graph, plan->policy, index, &course, error);
    /* A leg that goes nowhere is an empty line: one point would not be a valid one. */
    for (int i = 0; course.waypoints.count > 1 && i < course.waypoints.count; i++)
        OGR_G_AddPoint_2D(shape, course.waypoints.items[i].position.x,
                          course.waypoints.items[i].position.y);
    free(course.waypoints.items);
    text_free(&description);
    return status;
}

static const Layer sites = {
    "sites",
    wkbPoint,
    {{"name", OFTString}, {"role", OFTString}, {"chance", OFTReal}, {"moved_m", OFTReal}},
    fill_site};

static const Layer edges = {"edges",
                            wkbLineString,
                            {{"edge", OFTInteger},
                             {"label", OFTString},
                             {"kind", OFTString},
                             {"planned_as", OFTString},
                             {"length_m", OFTReal},
                             {"p_blocked", OFTReal},
                             {"expected_uses", OFTReal},
                             {"time_limit_s", OFTReal}},
                            fill_edge};

static const Layer legs = {"legs",
                           wkbLineString,
                           {{"leg", OFTInteger},
                            {"chance", OFTReal},
                            {"length_m", OFTReal},
                            {"description", OFTString},
                            {"attempt", OFTString},
                            {"if_open", OFTInteger},
                            {"if_blocked", OFTInteger}},
                           fill_leg};

static bool add_field(OGRLayerH layer, Field field) {
    OGRFieldDefnH definition = OGR_Fld_Create(field.name, field.type);
    bool added = OGR_L_CreateField(layer, definition, true) == OGRERR_NONE;
    OGR_Fld_Destroy(definition);
    return added;
}

static Status write_layer(const Mission *mission, GDALDatasetH dataset, const Layer *spec,
                          int count, Error *error) {
    OGRSpatialReferenceH crs = crs_from_epsg(mission->full->epsg);
    OGRLayerH layer = GDALDatasetCreateLayer(dataset, spec->name, crs, spec->shape, NULL);
    OSRRelease(crs);
    bool written = layer;
    int field_count = 0;
    while (written && spec->fields[field_count].name)
        written = add_field(layer, spec->fields[field_count++]);
    written = written && add_field(layer, (Field){"simulated", OFTInteger});
    bool sampled = spec == &sites ? mission->plan->sampled_site_worlds > 0
                                  : spec == &edges && mission->plan->sampled_missions > 0;
    written = written && (!sampled || add_field(layer, (Field){"sampled", OFTInteger}));
    Status status = PCCTP_OK;
    for (int i = 0; written && status == PCCTP_OK && i < count; i++) {
        OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
        OGRGeometryH shape = OGR_G_CreateGeometry(spec->shape);
        status = spec->fill(mission, i, feature, shape, error);
        OGR_F_SetFieldInteger(feature, field_count, mission->full->simulated);
        if (sampled)
            OGR_F_SetFieldInteger(feature, field_count + 1, true);
        OGR_F_SetGeometryDirectly(feature, shape);
        written = OGR_L_CreateFeature(layer, feature) == OGRERR_NONE;
        OGR_F_Destroy(feature);
    }
    return written ? status : FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot write the GeoPackage");
}

static Status write_layers(const Mission *mission, GDALDatasetH dataset, Error *error) {
    /* Without a transaction, each feature would be flushed to disk by itself. */
    GDALDatasetStartTransaction(dataset, false);
    TRY(write_layer(mission, dataset, &sites, mission->sites->sites.count, error));
    TRY(write_layer(mission, dataset, &edges, mission->full->edges.count, error));
    TRY(write_layer(mission, dataset, &legs, mission->plan->listed_legs, error));
    if (GDALDatasetCommitTransaction(dataset) != OGRERR_NONE)
        return FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot write the GeoPackage");
    return PCCTP_OK;
}

Status export_geopackage(const Mission *mission, const char *path, Error *error) {
    gdal_start();
    GDALDriverH driver = GDALGetDriverByName("GPKG");
    GDALDatasetH dataset = driver ? GDALCreate(driver, path, 0, 0, 0, GDT_Unknown, NULL) : NULL;
    if (!dataset)
        return FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot create a GeoPackage");
    return gdal_commit(dataset, write_layers(mission, dataset, error), path, path, error);
}
