# shellcheck shell=bash
# Sourced by the other jobs: moves to the project's root, and installs and builds what they need.
# Dependencies are found by looking for them, not by asking dpkg, so cluster modules count.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

export PCCTP_BUILD=${PCCTP_BUILD:-build}

has() { command -v "$1" >/dev/null; }
has_library() { pkg-config --exists "$1"; }
has_hdf5() { has h5cc || has_library hdf5 || [[ -n ${HDF5_ROOT:-} ]]; }
# The tests need them all in one Python: either the first on PATH, or the one that packages serve.
test_modules="build.env, ensurepip, h5py, mpi4py, networkx, osgeo, pandas, setuptools, wheel, pip"
has_module() {
    : "${own_python_serves:=$(python3 -c "import $test_modules" && echo true || echo false)}"
    "$own_python_serves" || /usr/bin/python3 -c "import $1"
}
has_headers() { echo '#include <stdio.h>' | "${CC:-cc}" -E - >/dev/null; }
has_sanitizers() { echo 'int main(void) {}' | clang -fsanitize=address -x c - -o /dev/null; }

# Each line: Debian packages, separated by commas; then the command that shows they are not needed.
needs_build="
gcc,libc6-dev                has_headers
make                         has make
cmake                        has cmake
pkg-config                   has pkg-config
libopenmpi-dev               has mpicc
openmpi-bin                  has mpirun
libgdal-dev                  has gdal-config
libhdf5-dev                  has_hdf5
zlib1g-dev                   has_library zlib
libjansson-dev               has_library jansson
libinih-dev                  has_library inih
gnuplot-nox,fonts-dejavu-core has gnuplot"

# shellcheck disable=SC2034 # used by the jobs that source this
needs_test="$needs_build
libcmocka-dev                has_library cmocka
python3,python3-h5py         has_module h5py
python3-networkx             has_module networkx
python3-gdal                 has_module osgeo
python3-mpi4py               has_module mpi4py
python3-pandas               has_module pandas
python3-build                has_module build.env
python3-setuptools           has_module setuptools
python3-wheel                has_module wheel
python3-pip                  has_module pip
python3-venv                 has_module ensurepip
git                          has git
hdf5-tools                   has h5dump
graphviz                     has dot"

# install_missing NEEDS
install_missing() {
    local missing=() packages probe argument
    while read -r packages probe argument; do
        if [[ -n $packages ]] && ! "$probe" "$argument" </dev/null 2>/dev/null; then
            IFS=, read -ra packages <<<"$packages"
            missing+=("${packages[@]}")
        fi
    done <<<"$1"
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)) || ! has apt-get; then
        echo "Some dependencies are missing. Load their modules, or on Debian or Ubuntu run:" >&2
        echo "  sudo apt-get install ${missing[*]}" >&2
        return 1
    fi
    echo "Installing ${missing[*]}" >&2
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        "${missing[@]}" >/dev/null
}

# build FOLDER TARGET [CMAKE-OPTIONS...]
build() {
    local folder=$1 target=$2
    shift 2
    echo "Building in $folder" >&2
    cmake -S . -B "$folder" -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF \
        --no-warn-unused-cli --log-level=WARNING "$@" >/dev/null
    cmake --build "$folder" --target "$target" --parallel "$(nproc)" >&2
}

# run_tests FOLDER [CTEST-OPTIONS...]
# Closes with the skipped cases, and fails if one lacked a need that PCCTP_REQUIRE lists.
run_tests() {
    local log=$1/Testing/Temporary/LastTest.log status=0
    rm -f "$log"
    (cd "$1" && ctest --output-on-failure --no-tests=error --parallel "$(nproc)" "${@:2}") ||
        status=$?
    [[ -f $log ]] || return "$status"
    awk -v required=",${PCCTP_REQUIRE:-}," '
        /^[0-9]+\/[0-9]+ Test: / { program = $3 }
        /^SKIPPED / && match($0, /: \[[a-z]+\] /) {
            refused += index(required, "," substr($0, RSTART + 3, RLENGTH - 5) ",") > 0
            list = list "\n  " program substr($0, 8)
            count++
        }
        END {
            printf "Skipped cases: %d%s\n", count, list
            if (refused) printf "FAILED: PCCTP_REQUIRE forbids %d of these skips\n", refused
            exit refused > 0
        }' "$log" || status=1
    return "$status"
}

# on_all_cores COMMAND...
on_all_cores() {
    # Open MPI counts cores and refuses root; nproc counts threads, and containers run as root.
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
        mpirun --oversubscribe --bind-to none -n "$(nproc)" "$@"
}
