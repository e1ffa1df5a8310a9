/* An archive's index, as the cache keeps it. */
#include "fuzz/fuzz.h"
#include "imagery/scene_cache.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SceneList list = {0};
    if (scene_list_parse((const char *)data, size, &list))
        for (int i = 0; i < list.scenes.count; i++) {
            const Scene *scene = &list.scenes.items[i];
            char date[DATE_SIZE];
            moment_format_date(scene->moment, date);
            insist(scene->name && (unsigned)scene->product < PRODUCTS);
        }
    scene_list_free(&list);
    return 0;
}
