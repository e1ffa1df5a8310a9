/* Sites from what GDAL reads: the points of a vector file, or the rows of a spreadsheet. */
#pragma once

#include "geo/gdal.h"
#include "sites/sites.h"

Status sites_from_dataset(GDALDatasetH dataset, const SiteOptions *options, SiteList *list,
                          Error *error);
