#include "imagery/stac_pages.h"

#include <string.h>

#include <cpl_hash_set.h>

json_t *stac_next_link(const json_t *page) {
    const json_t *links = json_object_get(page, "links");
    for (size_t i = 0; i < json_array_size(links); i++) {
        const char *relation = json_string_value(json_object_get(json_array_get(links, i), "rel"));
        if (relation && strcmp(relation, "next") == 0)
            return json_array_get(links, i);
    }
    return NULL;
}

long long stac_matched(const json_t *page) {
    const json_t *matched = json_object_get(page, "numberMatched");
    if (!json_is_integer(matched))
        matched = json_object_get(json_object_get(page, "context"), "matched");
    if (!json_is_integer(matched))
        matched = json_object_get(page, "numMatched");
    return json_integer_value(matched) > 0 ? json_integer_value(matched) : 0;
}

bool saved_pages_add(SavedPages *pages, const json_t *document, const char *path, int first_scene,
                     const SceneList *list) {
    return !json_object_get(document, "features") ||
           ARRAY_PUSH(pages, (SavedPage){path, stac_matched(document), stac_next_link(document),
                                         first_scene, list->scenes.count});
}

/* Nothing in a page names its search, so pages that give the same total are taken for one. */
static int items_held(const SavedPages *pages, long long matched, const SceneList *list) {
    CPLHashSet *names = CPLHashSetNew(CPLHashSetHashStr, CPLHashSetEqualStr, NULL);
    for (const SavedPage *page = pages->items; page < pages->items + pages->count; page++)
        for (int i = page->first_scene; page->matched == matched && i < page->end_scene; i++)
            CPLHashSetInsert(names, (void *)list->scenes.items[i].name);
    int count = CPLHashSetSize(names);
    CPLHashSetDestroy(names);
    return count;
}

/* Without a total, all that shows is whether some page is a last one. */
static bool has_last_page(const SavedPages *pages) {
    for (int i = 0; i < pages->count; i++)
        if (pages->items[i].matched == 0 && !pages->items[i].has_next)
            return true;
    return false;
}

static bool is_first_of_search(const SavedPages *pages, const SavedPage *page) {
    const SavedPage *first = pages->items;
    while (first->matched != page->matched)
        first++;
    return first == page;
}

Status saved_pages_check(const SavedPages *pages, SceneList *list, Error *error) {
    for (int i = 0; i < pages->count; i++) {
        const SavedPage *page = &pages->items[i];
        if (!is_first_of_search(pages, page))
            continue;
        int held = items_held(pages, page->matched, list);
        Error warning = {""};
        if (held < page->matched)
            error_set(&warning,
                      "the search saved in %s holds %d of %lld items; save its other pages",
                      page->path, held, page->matched);
        else if (page->matched == 0 && !has_last_page(pages))
            error_set(
                &warning,
                "the search saved in %s holds %d items and links to more; save its other pages",
                page->path, held);
        if (*warning.message)
            TRY(scene_list_warn(list, warning.message, error));
    }
    return PCCTP_OK;
}
