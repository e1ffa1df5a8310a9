#include "mission/trial/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(TrialOptions, name)

static const Option options[] = {
    {FIELD(count), OPTION_INT, "1", 1, 100000, .neutral = true,
     .help = "How many trials to drive."},
    {FIELD(gps_noise_m), OPTION_REAL, "1.5", 0, 100, .neutral = true,
     .help = "Standard deviation of a GPS fix along each axis."},
    {FIELD(gps_wander_m), OPTION_REAL, "0.5", 0, 100, .neutral = true,
     .help = "Standard deviation of a further GPS error that changes over about a minute."},
    {FIELD(gyro_noise_deg_s), OPTION_REAL, "0.5", 0, 90, .neutral = true,
     .help = "Standard deviation of the gyro's readings, and of its constant bias."},
    {FIELD(compass_noise_deg), OPTION_REAL, "5", 0, 90, .neutral = true,
     .help = "Standard deviation of the compass's readings."},
    {FIELD(accelerometer_noise_m_s2), OPTION_REAL, "0.05", 0, 10, .neutral = true,
     .help = "Standard deviation of the accelerometer's readings."},
    {FIELD(stereo_noise_m), OPTION_REAL, "0.2", 0, 10, .neutral = true,
     .help = "Standard deviation of stereo range at 10 m; it grows with the square of range."},
    {FIELD(glare_per_minute), OPTION_REAL, "2", 0, 120, .neutral = true,
     .help = "Camera frames a minute in which glare makes a false cluster of points."},
    {FIELD(confirm_s), OPTION_REAL, "2", 0, 60, .neutral = true,
     .help = "An obstacle is added or dropped after being seen or missed for this long."},
    {FIELD(current_m_s), OPTION_REAL, "0.05", 0, 5, .neutral = true,
     .help = "Speed of a steady current, in a seeded direction."},
    {FIELD(rocks_per_hectare), OPTION_REAL, "2", 0, 100, .neutral = true,
     .help = "Uncharted single rocks, scattered over all the water."},
    {FIELD(open_headwind), OPTION_REAL, "0.2", 0, 1, .neutral = true,
     .help = "On an open windy edge, wind takes a share of the boat's speed from 0 up to this."},
    {FIELD(blocked_headwind), OPTION_REAL, "0.5", 0, 1, .neutral = true,
     .help = "On a blocked windy edge, wind takes a share of the boat's speed from this up to 1."},
    {FIELD(reach_m), OPTION_REAL, "10", 0.1, 1000, .neutral = true,
     .help = "A site or home counts as reached if the boat truly comes this near."},
};

const OptionSection trial_section = {"trial", options, COUNT_OF(options)};
