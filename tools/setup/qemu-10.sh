#!/bin/sh
# Prints a folder whose qemu-system-aarch64 emulates the Pi 4. If the system's does not, this
# unpacks Debian 12's backport of QEMU 10 in the cache, and leaves the system's alone. To use it:
#
#   PATH=$(tools/setup/qemu-10.sh):$PATH make test
set -eu

has_pi4() { "$1" -machine help 2>/dev/null | grep -q '^raspi4b '; }
fail() {
    echo "Cannot get QEMU 10: $1" >&2
    exit 1
}

# The backport uses the libraries that come with the system's QEMU.
"$(dirname "$0")/packages.sh" test
if has_pi4 qemu-system-aarch64; then
    dirname "$(command -v qemu-system-aarch64)"
    exit
fi

cache=${XDG_CACHE_HOME:-$HOME/.cache}/scute
qemu=$cache/qemu-10
if ! has_pi4 "$qemu/usr/bin/qemu-system-aarch64"; then
    source=$("$(dirname "$0")/backports.sh") || fail "there is no source of backports"
    mkdir -p "$cache"
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    # Run as root, apt downloads as another user, who must be able to get in.
    chmod 755 "$work"
    cd "$work"
    mkdir -p lists/partial
    echo "$source" >sources.list
    private_apt() {
        apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=- \
            -o Dir::State="$work" -o Dir::Cache="$work" "$@" >&2
    }
    private_apt update
    for part in arm common data; do
        private_apt download "qemu-system-$part/bookworm-backports"
        dpkg-deb --extract "qemu-system-$part"_*.deb unpacked
    done
    has_pi4 unpacked/usr/bin/qemu-system-aarch64 || fail "the backport does not run here"
    rm -rf "$qemu"
    mv unpacked "$qemu"
fi
# In search of sound, the backport would load modules of the system's QEMU, and crash.
wrapper=$qemu/qemu-system-aarch64
if [ ! -x "$wrapper" ]; then
    cat >"$wrapper" <<'END'
#!/bin/sh
exec "$(dirname "$0")/usr/bin/qemu-system-aarch64" -audio none "$@"
END
    chmod +x "$wrapper"
fi
echo "$qemu"
