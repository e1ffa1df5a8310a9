#include "pipeline/run/compute/wind_survey.h"

static bool add_to_rose(RunHeader *header, WindHour hour) {
    WindRoseRow cell = {hour.direction == NO_DIRECTION ? -1 : 10 * hour.direction,
                        (int)(hour.speed_m_s + 1e-9), 1};
    for (int i = 0; i < header->wind_rose.count; i++) {
        WindRoseRow *row = &header->wind_rose.items[i];
        if (row->from_deg == cell.from_deg && row->speed_m_s == cell.speed_m_s) {
            row->hours++;
            return true;
        }
    }
    return ARRAY_PUSH(&header->wind_rose, cell);
}

static int compare_cells(const void *first, const void *second) {
    const WindRoseRow *a = first, *b = second;
    return a->from_deg != b->from_deg ? a->from_deg - b->from_deg : a->speed_m_s - b->speed_m_s;
}

Status survey_add_wind(Survey *survey, const WindRecord *wind, Error *error) {
    RunHeader *header = &survey->header;
    for (int i = 0; i < wind->files.count; i++)
        TRY(survey_add_file(survey, "wind.path", wind->files.items[i].path, error));
    for (int i = 0; i < WIND_NOTES; i++)
        TRY(named_values_add(&header->provenance, wind->notes[i].name, wind->notes[i].text,
                             &survey->strings, error));
    for (int i = 0; i < wind->hours.used.count; i++)
        if (!add_to_rose(header, wind->hours.used.items[i]))
            return FAIL_NO_MEMORY(error);
    qsort(header->wind_rose.items, (size_t)header->wind_rose.count, sizeof(WindRoseRow),
          compare_cells);
    wind_record_print(wind);
    return PCCTP_OK;
}
