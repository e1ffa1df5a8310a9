/* From a lake's outline to its water-probability mask, whatever the source of the imagery. */
#pragma once

#include <stdint.h>

#include "base/clock.h"
#include "imagery/options.h"
#include "imagery/scene.h"
#include "imagery/simulator_options.h"
#include "lakes/lake.h"
#include "water/mask.h"
#include "water/mosaic.h"
#include "water/options.h"
#include "water/record.h"

/* Raise it when the same scenes would give another mask. Older cached masks are then passed over.
 */
#define MASK_METHOD "2"

/* Keeps the index of the imagery from one lake to the next. */
typedef struct Masker Masker;

/* Checks the settings and indexes imagery.path. The options must outlive the masker. */
Status masker_open(const ImageryOptions *imagery, const SimulatorOptions *simulator,
                   const MaskOptions *options, Stop stop, Masker **masker, Error *error);
void masker_close(Masker *masker);

/* Puts the index among the shared files, so that the masker_open of other processes reads none of
 * imagery.path. */
void masker_share_index(const Masker *masker);

/* From here on, a read from a disk that hangs for imagery.timeout_s ends the process with SIGALRM.
 */
void masker_end_on_hang(Masker *masker);

/* From here on, masks come with their passes, where the imagery has any. */
void masker_keep_passes(Masker *masker);

/* From here on, a mask that 0.1.0 cached serves where there is no newer one, as it always does
 * under imagery.offline. */
void masker_accept_first_cache(Masker *masker);

bool masker_is_simulated(const Masker *masker);

/* Whether finished masks are kept, so that making one again fetches nothing. */
bool masker_caches(const Masker *masker);

/* Appends points round every usable scene or raster in the files, in degrees; none for other kinds
 * of imagery. False if memory runs out. */
bool masker_add_edges(const Masker *masker, LonLatList *points);

/* Changes when a scene in the files is added, removed or replaced; 0 if there are no files. */
uint64_t masker_fingerprint(const Masker *masker);

/* There are three outcomes; free `mask` and `record` after each.
 *   made      PCCTP_OK, and record->left_out is NULL.
 *   left out  PCCTP_OK, record->left_out says why, and there is no mask. Trying again is no use.
 *   failed    any other status. After PCCTP_IO_FAILED (a damaged file, a server that did not
 *             answer) the lake can be tried again; the record lists the scenes so far.
 * Only the simulator uses `run_seed`, which it combines with the lake's id. */
Status masker_make(Masker *masker, const Lake *lake, uint64_t run_seed, Stop stop, Mask *mask,
                   MaskRecord *record, Error *error);

/* For --lake and --scenes: one lake, where being left out is a failure that gives the reasons.
 * The mask has its passes. A NULL lake is the whole extent of the files; one probability raster is
 * then as mask_read has it.
 */
Status mask_make_one(const ImageryOptions *imagery, const SimulatorOptions *simulator,
                     const MaskOptions *options, const Lake *lake, uint64_t run_seed, Mask *mask,
                     MaskRecord *record, Error *error);

/* The settings with `scenes`, unless that is empty, in place of imagery.path. */
ImageryOptions imagery_with_scenes(const ImageryOptions *imagery, StringList scenes);

/* imagery.source, with auto resolved. */
ImagerySource imagery_source_of(const ImageryOptions *imagery);
