#include "sites/sites.h"

#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    SiteList list = {0};
    SiteOptions options = {size % 7 ? "" : "id", "", "", size % 5 ? "" : "a", .merge_m = 50};
    if (accepted(sites_parse((const char *)data, size, &options, &list, &error), &error)) {
        for (int i = 0; i < list.sites.count; i++) {
            const Site *site = &list.sites.items[i];
            insist(fabs(site->lon) <= 180 && fabs(site->lat) <= 90);
            insist(*site->name && utf8_is_valid(site->name, strlen(site->name)));
        }
    }
    sites_free(&list);
    return 0;
}
