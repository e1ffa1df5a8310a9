#include "fuzz/fuzz.h"
#include "imagery/stac_item.h"
#include "imagery/stac_pages.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    json_t *document;
    if (!accepted(stac_load((const char *)data, size, &document, &error), &error))
        return 0;
    const char *location = size % 2 ? "folder/item.json" : "https://example.org/a/search?b=c";
    SceneList list = {0};
    SavedPages pages = {0};
    if (!stac_has_items(document) ||
        accepted(stac_add_items(document, location, &list, &error), &error)) {
        insist(saved_pages_add(&pages, document, location, 0, &list));
        insist(saved_pages_check(&pages, &list, &error) == PCCTP_OK);
    }
    free(pages.items);
    scene_list_free(&list);
    json_decref(document);
    return 0;
}
