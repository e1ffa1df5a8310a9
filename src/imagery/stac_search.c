#include "imagery/stac_search.h"

#include <string.h>
#include <strings.h>

#include "imagery/band_files.h"
#include "imagery/cache.h"
#include "imagery/network.h"
#include "imagery/scene_cache.h"
#include "imagery/stac_item.h"

enum { MOST_PAGES = 1000, LEAST_PAGE_SIZE = 10 };

/* One search, on its way through the pages. */
typedef struct {
    const ImageryOptions *options;
    Text url, headers;
    json_t *body; /* of the last POST */
    bool post;
    int page; /* from 1 */
    json_t *answer;
} Search;

/* Earth Search has answered 500 when asked for too much at once. */
static void ask_for_less(Search *search) {
    json_int_t limit = json_integer_value(json_object_get(search->body, "limit"));
    if (search->page == 1 && limit > LEAST_PAGE_SIZE)
        json_object_set_new(
            search->body, "limit",
            json_integer(limit / 2 > LEAST_PAGE_SIZE ? limit / 2 : LEAST_PAGE_SIZE));
}

static Status try_page(void *context, int *status_code, Error *error) {
    Search *search = context;
    Text reply = {0};
    char *body =
        search->post ? json_dumps(search->body, JSON_COMPACT | JSON_REAL_PRECISION(15)) : NULL;
    Request request = {text_string(&search->url), body, search->headers.data};
    json_decref(search->answer);
    search->answer = NULL;
    Status status = search->post && !body
                        ? FAIL_NO_MEMORY(error)
                        : http_fetch_once(search->options, request, &reply, status_code, error);
    if (*status_code >= 500)
        ask_for_less(search);
    if (status == PCCTP_OK) {
        stac_load(text_string(&reply), reply.length, &search->answer, NULL);
        if (!json_is_array(json_object_get(search->answer, "features")))
            status = FAIL(error, PCCTP_IO_FAILED, "%s did not answer with a whole page of items",
                          request.url);
    }
    free(body);
    text_free(&reply);
    return status;
}

static json_t *next_link(const json_t *answer) {
    const json_t *links = json_object_get(answer, "links");
    for (size_t i = 0; i < json_array_size(links); i++) {
        const char *relation = json_string_value(json_object_get(json_array_get(links, i), "rel"));
        if (relation && strcmp(relation, "next") == 0)
            return json_array_get(links, i);
    }
    return NULL;
}

static Status follow(Search *search, json_t *link, Error *error) {
    const char *target = json_string_value(json_object_get(link, "href"));
    const char *method = json_string_value(json_object_get(link, "method")), *name;
    if (!target)
        return FAIL(error, PCCTP_IO_FAILED, "its link to the next page has no address");
    Text url = {0};
    link_resolve(text_string(&search->url), target, &url);
    text_free(&search->url);
    search->url = url;
    search->post = method && strcasecmp(method, "POST") == 0;

    json_t *body = json_object_get(link, "body"), *value;
    bool merge = json_is_true(json_object_get(link, "merge"));
    if (json_is_object(body) && !merge)
        json_object_clear(search->body);
    if (json_is_object(body) && json_object_update(search->body, body) != 0)
        return FAIL_NO_MEMORY(error);
    if (!merge)
        text_clear(&search->headers);
    json_object_foreach(json_object_get(link, "headers"), name, value) {
        if (json_is_string(value))
            text_format(&search->headers, "%s: %s\r\n", name, json_string_value(value));
    }
    return text_status(&search->url, error);
}

/* A page that the next link has led to before would never end the search. */
static uint64_t hash_request(const Search *search) {
    char *body = json_dumps(search->body, JSON_COMPACT | JSON_SORT_KEYS);
    uint64_t hash =
        hash_text(hash_text(hash_text(0, search->url.data), search->headers.data), body);
    free(body);
    return hash;
}

static Status read_pages(Search *search, Stop stop, SceneList *list, Error *error) {
    uint64_t asked[MOST_PAGES];
    for (search->page = 1; search->page <= MOST_PAGES; search->page++) {
        asked[search->page - 1] = hash_request(search);
        for (int i = 0; i < search->page - 1; i++)
            if (asked[i] == asked[search->page - 1])
                return FAIL(error, PCCTP_IO_FAILED, "the server's links lead in a circle");
        if (stop_requested(stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        TRY(with_retries(search->options, stop, search->url.data, try_page, search, error));
        if (stac_add_items(search->answer, search->url.data, list, error) != PCCTP_OK)
            return PCCTP_IO_FAILED;
        json_t *link = next_link(search->answer);
        if (!link)
            return PCCTP_OK;
        TRY(follow(search, link, error));
    }
    return FAIL(error, PCCTP_OVER_LIMIT, "past the limit of %d pages", MOST_PAGES);
}

/* The URL may be the API's root or its search endpoint, and may carry a query. */
static void add_search_url(const char *api, Text *url) {
    const char *endpoint = "/search", *query = api + strcspn(api, "?");
    size_t length = (size_t)(query - api), suffix = strlen(endpoint);
    while (length > 0 && api[length - 1] == '/')
        length--;
    if (length > suffix && strncmp(api + length - suffix, endpoint, suffix) == 0)
        length -= suffix;
    text_format(url, "%.*s%s%s", (int)length, api, endpoint, query);
}

/* Rounded outward to about 10 m. Across the date line, west is then the greater, as STAC wants. */
static Box search_box(Box box) {
    const double steps = 1e4;
    return (Box){floor(remainder(box.west, 360) * steps) / steps, floor(box.south * steps) / steps,
                 ceil(remainder(box.east, 360) * steps) / steps, ceil(box.north * steps) / steps};
}

static Status search_period(const ImageryOptions *options, Box box, Period period, Stop stop,
                            SceneList *list, Error *error) {
    char first[DATE_SIZE], last[DATE_SIZE];
    moment_format_date(period.first, first);
    moment_format_date(period.last, last);
    Search search = {.options = options, .post = true};
    add_search_url(options->path.items[0], &search.url);
    search.body = json_pack("{s:[s], s:[ffff], s:s+++, s:i}", "collections", options->collection,
                            "bbox", box.west, box.south, box.east, box.north, "datetime", first,
                            "T00:00:00Z/", last, "T23:59:59Z", "limit", options->page_size);
    Status status = search.body && !search.url.out_of_memory
                        ? read_pages(&search, stop, list, error)
                        : FAIL_NO_MEMORY(error);
    if (status != PCCTP_OK && status != PCCTP_STOPPED)
        error_prefix(error, "page %d of the search for %s/%s", search.page, first, last);
    json_decref(search.answer);
    json_decref(search.body);
    text_free(&search.headers);
    text_free(&search.url);
    return status;
}

/* Only a search that reached its last page is kept. */
static Status search_or_recall(const ImageryOptions *options, Box box, Stop stop, SceneList *found,
                               Error *error) {
    uint64_t key = hash_text(hash_text(0, options->path.items[0]), options->collection);
    key = hash_bytes(key, &box, sizeof box);
    for (int i = 0; i < options->dates.count; i++)
        key = hash_text(key, options->dates.items[i]);
    bool cached = cache_is_on(options, true);
    if (cached && scene_cache_load(options, key, found))
        return PCCTP_OK;
    for (int i = 0; i < options->dates.count; i++) {
        Period period;
        TRY(period_parse(options->dates.items[i], &period, error));
        TRY(search_period(options, box, period, stop, found, error));
    }
    return cached ? scene_cache_store(options, key, found, error) : PCCTP_OK;
}

static bool is_listed(const SceneList *list, const Scene *scene) {
    for (int i = 0; i < list->scenes.count; i++)
        if (strcmp(list->scenes.items[i].name, scene->name) == 0)
            return true;
    return false;
}

static Status list_scenes(SceneSource *source, const SceneQuery *query, SceneList *list,
                          Error *error) {
    SceneList found = {0};
    Status status = search_or_recall(source->options, search_box(query->footprint.box), query->stop,
                                     &found, error);
    for (int i = 0; status == PCCTP_OK && i < found.scenes.count; i++) {
        const Scene *scene = &found.scenes.items[i];
        if (scene_may_cover(scene, &query->footprint) && !is_listed(list, scene))
            status = scene_list_add(list, scene, error);
    }
    scene_list_free(&found);
    return status;
}

static void close_search(SceneSource *source) {
    free(source);
}

Status stac_search_open(const ImageryOptions *options, SceneSource **source, Error *error) {
    static const SceneSourceOperations operations = {list_scenes, band_files_read_classes,
                                                     band_files_read_bands, close_search};
    if (options->path.count != 1 || strncasecmp(options->path.items[0], "http", 4) != 0 ||
        !path_is_url(options->path.items[0]))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "a STAC search needs one http or https URL as imagery.path; for saved items, "
                    "set imagery.source to files");
    if (options->dates.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "a STAC search needs imagery.dates, such as 2021-06-01/2021-06-30");
    *source = NEW(SceneSource, 1);
    if (!*source)
        return FAIL_NO_MEMORY(error);
    **source = (SceneSource){.operations = &operations, .options = options, .remote = true};
    return PCCTP_OK;
}
