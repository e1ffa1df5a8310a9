#include "base/random.h"

#include <math.h>

uint64_t seed_for(uint64_t parent, const char *name, uint64_t index) {
    Random stream = {parent};
    for (; *name; name++)
        stream.state = random_bits(&stream) ^ (unsigned char)*name;
    stream.state = random_bits(&stream) ^ hash_mix(index);
    return random_bits(&stream);
}

double random_normal(Random *random) {
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * M_PI * random_unit(random));
}
