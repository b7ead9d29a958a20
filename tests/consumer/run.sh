#!/bin/sh
# Usage: run.sh WAY
# One consumer test. CMakeLists.txt sets the environment.
set -eu

project=$PEP_SOURCE/tests/consumer/project
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "$*" >&2
    exit 1
}

skip_without() {
    command -v "$1" >/dev/null || { echo "Skipped: $1 is not installed" && exit 77; }
}

needs_library() {
    readelf --dynamic "$1" | grep -q "NEEDED.*\[$2"
}

# Usage: check PROGRAM static|shared
check() {
    case $1 in
    */core*) expected="$PEP_VERSION 3.000" library=libpep.so.1 ;; # a low-pass keeps a step's height
    */report*) expected="2 columns" library=libpep-report.so.1 ;;
    *) expected="2 columns" library=libpep-io.so.1 ;;
    esac
    printed=$(printf 'ecg,bcg\n1,2\n3,4\n' | "$1")
    [ "$printed" = "$expected" ] || fail "$1 printed '$printed', not '$expected'"
    kind=static
    if needs_library "$1" "$library]"; then kind=shared; fi
    [ "$kind" = "$2" ] || fail "$1 is linked to the $kind library, not the $2 one"
}

# Usage: build_project KIND_OF_DEFAULT_TARGETS CMAKE_ARGUMENT...
build_project() {
    default_kind=$1
    shift
    "$CMAKE" -S "$project" -B build "$@"
    "$CMAKE" --build build
    for program in build/core build/io build/report; do
        if [ "$program" = build/core ] || [ -e "$program" ]; then
            check "$program" "$default_kind"
            check "${program}_static" static
            check "${program}_shared" shared
        fi
    done
}

# Sets $prefix. The tarball lands where no build has seen it, which tests that it can be moved.
unpack_tarball() {
    "$CPACK" --config "$PEP_BUILD/CPackConfig.cmake" -G TGZ -B "$work/packages"
    prefix=$work/unpacked
    mkdir "$prefix"
    tar -xf packages/*.tar.gz -C "$prefix" --strip-components 1
    rm -r packages
}

use_find_package() {
    unpack_tarball
    set -- -DWAY=find_package "-DCMAKE_PREFIX_PATH=$prefix" "-DALSO_FIND_KISSFFT=$HAS_FFT"
    if [ "$HAS_IO" = 1 ]; then set -- "$@" "-DCOMPONENTS=io;report"; fi
    build_project static "$@"
    build_project shared "$@" -DBUILD_SHARED_LIBS=ON
    rm -r build
    # The core needs nothing of pep::io's.
    build_project static "$@" -DCOMPONENTS= -DCMAKE_DISABLE_FIND_PACKAGE_cJSON=ON
}

# Usage: link_with_pkg_config MODULE PROGRAM static|shared [OPTION]
link_with_pkg_config() {
    flags=$(pkg-config --cflags --libs ${4:+"$4"} "$1")
    # shellcheck disable=SC2086 # several words
    "$CC" "$project/$2.c" -o "$2" $flags "-Wl,-rpath,$libdir"
    check "./$2" "$3"
}

use_pkg_config() {
    skip_without pkg-config
    unpack_tarball
    libdir=$prefix/$PEP_LIBDIR
    export PKG_CONFIG_PATH="$libdir/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}"
    pkg-config --exact-version "$PEP_VERSION" pep
    link_with_pkg_config pep core shared
    if [ "$HAS_IO" = 1 ]; then link_with_pkg_config pep-io io shared; fi
    if [ "$HAS_IO" = 1 ]; then link_with_pkg_config pep-report report shared; fi
    rm "$libdir"/libpep*.so* # or the linker would prefer them
    link_with_pkg_config pep core static --static
    if [ "$HAS_IO" = 1 ]; then link_with_pkg_config pep-io io static --static; fi
    if [ "$HAS_IO" = 1 ]; then link_with_pkg_config pep-report report static --static; fi
}

use_add_subdirectory() {
    build_project static -DWAY=add_subdirectory "-DFROM=$PEP_SOURCE" -DPEP_WITH_FFT=OFF
    if needs_library build/core libkissfft; then fail "PEP_WITH_FFT=OFF still links KISS FFT"; fi
}

use_fetch_content() {
    skip_without git
    # A repository of its own, so that changes not yet committed are tested too.
    unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
    export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
    git init --quiet --initial-branch snapshot repository
    for part in CMakeLists.txt cmake include src; do cp -R "$PEP_SOURCE/$part" repository; done
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.invalid commit -qm Snapshot
    build_project shared -DWAY=fetch_content "-DFROM=file://$work/repository" \
        -DBUILD_SHARED_LIBS=ON "-DALSO_FIND_KISSFFT=$HAS_FFT"
}

use_debian_package() {
    skip_without dpkg-shlibdeps
    "$CPACK" --config "$PEP_BUILD/CPackConfig.cmake" -G DEB -B "$work/packages"
    depends=$(dpkg-deb --field packages/*.deb Depends)
    set -- 'libc6 ('
    if [ "$HAS_FFT" = 1 ]; then set -- "$@" libkissfft-dev libkissfft-float; fi
    if [ "$HAS_IO" = 1 ]; then set -- "$@" libcjson-dev; fi
    if [ "$HAS_ZLIB" = 1 ]; then set -- "$@" zlib1g-dev; fi
    if [ "$HAS_EXPAT" = 1 ]; then set -- "$@" libexpat1-dev; fi
    for package in "$@"; do
        echo "$depends" | grep -qF "$package" || fail "Depends lacks $package: $depends"
    done
    if [ "$HAS_MATIO" = 1 ]; then
        dpkg-deb --field packages/*.deb Recommends | grep -qx 'libmatio[0-9][0-9]*' ||
            fail "Recommends lacks libmatio"
    fi
    dpkg-deb --extract packages/*.deb root
    build_project static -DWAY=find_package "-DCMAKE_PREFIX_PATH=$work/root/usr"
    if [ "$HAS_COMMAND" = 1 ]; then
        root/usr/bin/pep --help >/dev/null
        root/usr/bin/pep help --man | cmp - root/usr/share/man/man1/pep.1
        root/usr/bin/pep help --bash-completion | cmp - root/usr/share/bash-completion/completions/pep
        if needs_library root/usr/bin/pep libpep; then fail "pep needs our shared libraries"; fi
        if needs_library root/usr/bin/pep libmatio; then fail "pep loads libmatio at each start"; fi
    fi
}

"use_$1"
