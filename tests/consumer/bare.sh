#!/bin/sh
# Usage: bare.sh BUILD JOBS
# Builds the command without any optional library. It must still work, and name what a file needs.
set -eu
cd "$(dirname "$0")/../.."
build=$1

cmake -S . -B "$build" -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG= -DPEP_WERROR=ON \
    -DPEP_WITH_ZLIB=OFF -DPEP_WITH_MATIO=OFF -DPEP_WITH_EXPAT=OFF -DPEP_WITH_IMAGES=OFF \
    -DPEP_BUILD_TESTS=OFF -DPEP_BUILD_EXAMPLES=OFF -DPEP_INSTALL=OFF
cmake --build "$build" --parallel "$2" --target pep_command
"$build/pep" analyze data/recordings/rest_bcg.csv >/dev/null

# Usage: names LIBRARY COMMAND START_OF_FILE
names() {
    printf '%b' "$3" >"$build/file"
    said=$("$build/pep" "$2" "$build/file" 2>&1) || true
    case $said in
    *"without $1"*) ;;
    *) echo "pep $2 does not name $1: $said" >&2 && exit 1 ;;
    esac
}

names zlib info '\0037\0213\0010\0010'
names libmatio info 'MATLAB 5.0 MAT-file'
names Expat info 'XDF:'
names stb doppler '\0211PNG'
