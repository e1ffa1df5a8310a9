#!/usr/bin/env bash
# Runs configs/paper.ini on all cores: CanVec's lakes of Ontario, and Sentinel-2 from a STAC API.
# The same command resumes it, and tries again the lakes whose imagery could not be fetched.
#
#   jobs/paper.sh [CANVEC] [OPTIONS OF pcctp run]
#   jobs/paper.sh ~/Downloads/canvec_50K_ON_Hydro_shp.zip --set lakes.limit=20 --out results/trial
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"
root=$PWD
built=$(realpath -m "$PCCTP_BUILD")
cd "$OLDPWD" # where the paths on the command line start from
download=canvec_50K_ON_Hydro_shp.zip

if [[ ${1-} == -h || ${1-} == --help ]]; then
    sed -n '2,6s/^# \?//p' "$0"
    exit
fi

canvec=$root/results/downloads/$download
if (($# > 0)) && [[ $1 != -* ]]; then
    canvec=$1
    shift
fi
if [[ ! -e $canvec ]]; then
    cat >&2 <<END
The lake outlines are missing: there is no $canvec
Download CanVec's hydrography of Ontario at 1:50,000 (Natural Resources Canada, Open Government
Licence - Canada), and leave it zipped:

    curl --create-dirs --output $(printf %q "$canvec") \\
        https://ftp.maps.canada.ca/pub/nrcan_rncan/vector/canvec/shp/Hydro/$download

Or give the path of a copy: jobs/paper.sh PATH
The imagery needs no download and no account: each lake's part of it is fetched during the run.
END
    exit 1
fi

if [[ ! -x $built/pcctp ]]; then
    (cd "$root" && install_missing "$needs_build" && build "$built" pcctp_program)
fi

out=(--out "$root/results/paper")
for word in "$@"; do
    [[ $word == -o || $word == --out || $word == --out=* ]] && out=()
done

on_all_cores "$built/pcctp" run "$root/configs/paper.ini" "${out[@]}" --retry \
    --set "lakes.path=\"$canvec\"" --set "imagery.cache=$root/results/cache" "$@"
