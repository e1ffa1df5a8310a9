/* The names of the files that `pcctp plan` and `pcctp trial` both deal with. */
#pragma once

#define POLICY_FILE "policy.json"
#define MASK_FILE "mask.tif"
#define SETTINGS_FILE "settings.ini"

#define REPLAY_FILE "trial.html"
#define TRACK_FILE "track.svg"
#define TRIALS_FILE "trials.csv"

/* The last three, as a ksh pattern. */
#define TRIAL_FILE_PATTERN "@(" REPLAY_FILE "|" TRACK_FILE "|" TRIALS_FILE ")"
