#include "fuzz/fuzz.h"
#include "imagery/stac_item.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    SceneList list = {0};
    accepted(stac_parse((const char *)data, size, "folder/item.json", &list, &error), &error);
    scene_list_free(&list);
    return 0;
}
