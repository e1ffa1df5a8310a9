#include "imagery/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(ImageryOptions, name)

static const Option options[] = {
    {FIELD(source), OPTION_CHOICE, "auto", .choices = "auto|simulated|files|stac|probability|water",
     .help = "What imagery.path holds: scenes in files, a STAC API, ready-made rasters of water "
             "probability, or dated water masks. auto simulates without a path, and takes a URL "
             "for a STAC API."},
    {FIELD(path), OPTION_LIST, "",
     .help = "GeoTIFFs, SAFE products, STAC items, folders of them, or the URL of a STAC API."},
    {FIELD(dates), OPTION_LIST, "",
     .help = "Periods to take scenes from, such as 2021-06-01/2021-06-30. Empty takes all files."},
    {FIELD(product), OPTION_CHOICE, "auto", .choices = "auto|sentinel-2|landsat-4-7|landsat-8-9",
     .help = "What loose rasters come from. auto goes by their names, bands and tags."},
    {FIELD(green_band), OPTION_TEXT, "",
     .help = "Number or name of the green band in loose rasters. Empty looks for the product's."},
    {FIELD(nir_band), OPTION_TEXT, "", .help = "The same for near infrared."},
    {FIELD(scl_band), OPTION_TEXT, "",
     .help = "The same for the band that marks cloud: SCL, or Landsat's QA_PIXEL."},
    {FIELD(scale), OPTION_TEXT, "auto",
     .help = "The value of a reflectance of 1, such as 10000, 65535 or 1; or landsat. auto decides "
             "for each scene."},
    {FIELD(offset), OPTION_CHOICE, "auto", .choices = "auto|present|absent",
     .help = "Whether pixel values carry Sentinel-2's +1000. auto decides for each scene."},
    {FIELD(water_values), OPTION_INT_LIST, "1", -32768, 65535,
     .help = "The values that mean water in dated water masks. The defaults are OPERA DSWx's."},
    {FIELD(land_values), OPTION_INT_LIST, "0, 250", -32768, 65535, .help = "Those that mean land."},
    {FIELD(unseen_values), OPTION_INT_LIST, "251, 252, 253, 254, 255", -32768, 65535,
     .help = "Those that mean neither. A value in none of the three lists is an error."},
    {FIELD(skip_unreadable), OPTION_BOOL, "false", .neutral = true,
     .help = "Skip and record a scene that cannot be read, where otherwise its lake fails."},
    {FIELD(collection), OPTION_TEXT, "sentinel-2-l2a", .help = "STAC collection to search."},
    {FIELD(page_size), OPTION_INT, "50", 1, 1000, .neutral = true,
     .help = "Items to ask for in each page of a search."},
    {FIELD(signing), OPTION_CHOICE, "auto", .choices = "auto|planetary_computer|none",
     .neutral = true,
     .help = "How links are signed. auto signs those to Planetary Computer's data."},
    {FIELD(connections), OPTION_INT, "0", 0, 1000, .neutral = true,
     .help = "Most requests to one server at a time, over all ranks. 0 is 32, or the 4 that "
             "Copernicus Data Space allows."},
    {FIELD(timeout_s), OPTION_REAL, "60", 1, 3600, .neutral = true,
     .help = "Longest wait for one request, or in a run for a disk that has stopped answering."},
    {FIELD(retries), OPTION_INT, "4", 0, 10, .neutral = true,
     .help = "Times to repeat a request that fails; twice as many if the server says it is busy."},
    {FIELD(retry_wait_s), OPTION_REAL, "1", 0, 60, .neutral = true,
     .help = "Wait before the first repeat; it doubles each time, up to a minute."},
    {FIELD(cache), OPTION_TEXT, "auto", .neutral = true,
     .help = "Folder that keeps searches, indexes and finished masks, or none. auto uses "
             "~/.cache/pcctp, for what comes over the network and for large archives' indexes."},
    {FIELD(refresh), OPTION_BOOL, "false", .neutral = true,
     .help = "Search and index again whatever the cache holds, and remake the masks whose scenes "
             "have changed."},
    {FIELD(offline), OPTION_BOOL, "false", .neutral = true,
     .help = "Never use the network: a lake that is not in the cache fails at once."},
    {FIELD(shared_mib), OPTION_INT, "2048", 0, 1 << 20, .neutral = true,
     .help = "Disk that each rank may fill in the run's folder with decoded blocks, so that "
             "neighbouring lakes need not fetch or decode them again."},
};

const OptionSection imagery_section = {"imagery", options, COUNT_OF(options)};
