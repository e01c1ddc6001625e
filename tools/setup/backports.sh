#!/bin/sh
# Prints the line of a sources list for Debian 12's backports, on the mirror that apt already uses.
set -eu

# shellcheck disable=SC2016 # apt expands the $(...) fields.
if ! mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' \
    'Release: bookworm' 'Component: main' | grep -m 1 'debian[^/]*/$'); then
    echo "apt knows no mirror of Debian 12" >&2
    exit 1
fi
echo "deb $mirror bookworm-backports main"
