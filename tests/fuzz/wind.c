#include <math.h>

#include "fuzz/fuzz.h"
#include "wind/climate.h"

static void check_climate(const WindHours *hours) {
    Climate climate;
    insist(climate_init(&climate, hours, 0.15, NULL) == PCCTP_OK);
    double total = 0;
    for (int i = 0; i < climate.state_count; i++)
        total += climate.weights[i];
    insist(fabs(total - 1) < 1e-9);
    climate_free(&climate);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    WindOptions options = {.utc_offset_h = size % 2 ? "-5" : "",
                           .speed_column = "",
                           .direction_column = "",
                           .date_order = (DateOrder)(size % 3),
                           .height_m = 10};
    WindRows rows = {0};
    HourSelection hours = {0};
    if (accepted(wind_table_parse((const char *)data, size, &options, &rows, &error), &error) &&
        accepted(hours_select(&rows, &options, &hours, &error), &error)) {
        for (int i = 0; i < hours.used.count; i++) {
            WindHour hour = hours.used.items[i];
            insist(hour.speed_m_s >= 0 && hour.speed_m_s < 200);
            insist(hour.direction >= NO_DIRECTION && hour.direction < WIND_DIRECTIONS);
        }
        check_climate(&hours.used);
    }
    hour_selection_free(&hours);
    free(rows.list.items);
    return 0;
}
