#!/bin/sh
# Usage: run.sh PYTHON PEP
# Installs the Python package in two ways, each in a new virtual environment outside the checkout,
# and tests both against the command PEP. NumPy, pandas and the build tools are the system's.
set -eu
python=${1:?Usage: $0 PYTHON PEP}
PEP=$(realpath "${2:?Usage: $0 PYTHON PEP}")
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PEP PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_ROOT_USER_ACTION=ignore

quietly() {
    "$@" >"$work/log" 2>&1 || { cat "$work/log"; return 1; }
}

# Usage: check NAME WHAT_TO_INSTALL
check() {
    echo "== $1"
    "$python" -m venv --system-site-packages --without-pip "$1"
    quietly "$1/bin/python" -m pip install --no-build-isolation "$2"
    MPLBACKEND=agg PYTHONPATH=$root/tests/cli "$1/bin/python" -B -m unittest discover -s "$root/tests/python"
}

# A repository of the files as they stand, committed or not.
mkdir "$work/source"
"$root/scripts/list-files" . | tar -C "$root" -cf - -T - | tar -C "$work/source" -xf -
cd "$work"
git -C source init --quiet
git -C source add --all
git -C source -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false \
    commit --quiet --message 'The checkout'

# The wheel is built from the source archive, with all libraries and Python's own flags.
quietly "$python" -m build --no-isolation --outdir dist source
check wheel dist/libpep-*-py3-none-*.whl

# With a compiler alone. With less optimisation it gives the same bits, and compiles in less time.
# setup.py must overrule the other flag.
export LIBPEP_WITHOUT=all CFLAGS='-Og -ffast-math'
check git "git+file://$work/source"
