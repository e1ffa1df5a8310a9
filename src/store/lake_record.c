#include "store/lake_record.h"

void lake_record_free(LakeRecord *record) {
    for (int i = 0; i < record->instances.count; i++) {
        graph_free(record->instances.items[i].graph);
        evaluation_free(&record->instances.items[i].evaluation);
    }
    free(record->instances.items);
    mask_free(&record->mask);
    mask_record_free(&record->scenes);
    arena_free(&record->strings);
    *record = (LakeRecord){0};
}
