/* The names of the files that `pcctp plan` shares with the commands that read a plan. */
#pragma once

#define POLICY_FILE "policy.json"
#define MASK_FILE "mask.tif"
#define SETTINGS_FILE "settings.ini"

#define REPLAY_FILE "trial.html"
#define TRACK_FILE "track.svg"
#define TRIALS_FILE "trials.csv"

/* How each is told from a user's file of the same name, as for destination_has_mark. */
#define POLICY_MARK "{\"format\": \"pcctp-policy\"*"
#define REPLAY_MARK "<!DOCTYPE html>*<title>Simulated trial</title>*"
#define TRACK_MARK "<svg *class=\"pcctp-map*"
#define TRIALS_MARK "simulated_trial,blocked,succeeded,*"
