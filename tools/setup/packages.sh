#!/bin/sh
# Installs the programs that a job needs, or says what to install.
set -eu

missing=
need() { PATH=$PATH:/usr/sbin:/sbin command -v "$1" >/dev/null || missing="$missing $2"; }

for job in "$@"; do
    case $job in
    run)
        need qemu-system-aarch64 qemu-system-arm
        # Debian packs QEMU's window separately.
        if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ] && command -v apt-get >/dev/null &&
            ! qemu-system-aarch64 -display help 2>/dev/null | grep -qx -e gtk -e sdl; then
            optional=qemu-system-gui
        fi
        ;;
    test)
        need qemu-system-aarch64 qemu-system-arm
        need mcopy mtools
        need mkfs.vfat dosfstools
        need sfdisk fdisk
        need curl curl
        need ssh openssh-client
        need emacs emacs-nox
        # SLIME is no program, but a folder of Emacs's.
        emacs --batch --eval '(kill-emacs (if (locate-library "slime") 0 1))' 2>/dev/null ||
            missing="$missing slime"
        ;;
    sdcard) need curl curl ;;
    dist) need xz xz-utils ;;
    peers) need cpio cpio ;;
    lint) need shellcheck shellcheck ;;
    *)
        echo "usage: $0 [run|test|sdcard|dist|peers|lint]..." >&2
        exit 2
        ;;
    esac
done
# Rust links programs with the C compiler.
need cc "gcc libc6-dev"

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# The first argument is the list of sources to use.
apt_install() {
    sources=Dir::Etc::SourceList=$1
    shift
    # One unreachable source fails the update, though the others may have all that we need.
    as_root apt-get -qq -o "$sources" update >&2 || true
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o "$sources" install --no-install-recommends --no-remove "$@" >&2 </dev/null
}

# Debian 12's QEMU cannot be installed beside any part of its backport, so it must match.
has_backport_of_qemu() {
    dpkg-query --show --showformat '${db:Status-Status} ${Version}\n' 'qemu-*' 2>/dev/null |
        grep -q '^installed .*~bpo12'
}

install_with_apt() {
    command -v apt-get >/dev/null || return 1
    echo "Installing $*" >&2
    if ! { echo "$*" | grep -q qemu && has_backport_of_qemu; }; then
        apt_install /etc/apt/sources.list "$@"
        return
    fi
    folder=$(mktemp -d)
    trap 'rm -rf "$folder"' EXIT
    { cat /etc/apt/sources.list 2>/dev/null || true; "$(dirname "$0")/backports.sh"; } >"$folder/sources.list"
    backported=$(echo "$* qemu-system-common qemu-system-data" |
        sed 's|qemu[a-z-]*|&/bookworm-backports|g')
    # shellcheck disable=SC2086 # Each word is a package.
    apt_install "$folder/sources.list" $backported
}

# shellcheck disable=SC2086 # Each word is a package.
if [ -n "$missing" ] && ! install_with_apt $missing; then
    echo "Please install these Debian packages, or your system's equivalents:$missing" >&2
    exit 1
fi
if [ -n "${optional:-}" ] && ! install_with_apt "$optional"; then
    echo "To see the screen in a window, install $optional." >&2
fi
