#!/bin/sh
# Makes sure that Rust can compile for the Pi, and prints the flag that rustc then needs.
# It prints nothing when the target is installed in the usual way. To use it by hand:
#
#   export CARGO_TARGET_AARCH64_UNKNOWN_NONE_RUSTFLAGS="$(tools/setup/rust-target.sh)"
set -eu

target=aarch64-unknown-none
rustc=${RUSTC:-rustc}
toolchain=$("$rustc" --print sysroot)
about() { "$rustc" -vV | sed -n "s/^$1: //p"; }
cache=${XDG_CACHE_HOME:-$HOME/.cache}/scute
sysroot=$cache/sysroot-$(about release)-$(about commit-hash | cut -c1-9)

# Without a network rustup waits for ever, and not every system has timeout(1).
ask_rustup() {
    command -v rustup >/dev/null || return 1
    rustup "$@" >/dev/null 2>&1 &
    job=$!
    seconds=0
    while kill -0 "$job" 2>/dev/null; do
        [ "$seconds" -lt 60 ] || kill "$job"
        seconds=$((seconds + 1))
        sleep 1
    done
    wait "$job"
}

# Prints the folder that holds the source of core and alloc.
library_source() {
    library=lib/rustlib/src/rust/library
    if [ -d "$toolchain/$library" ]; then
        echo "$toolchain/$library"
    elif command -v micromamba >/dev/null &&
        micromamba create -q -y -p "$work/source" -c conda-forge --no-deps \
            "rust-src=$(about release)" >&2; then
        echo "$work/source/$library"
    else
        return 1
    fi
}

# Compiles core and alloc from the source in $1, as the dependencies of an empty crate.
build_sysroot() {
    mkdir "$work/src"
    echo '#![no_std]' >"$work/src/lib.rs"
    printf '[package]\nname = "empty"\nedition = "2024"\n[workspace]\n' >"$work/Cargo.toml"
    (
        cd "$work"
        unset CARGO_ENCODED_RUSTFLAGS RUSTC_WORKSPACE_WRAPPER
        RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$1 \
            RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
            "${CARGO:-cargo}" build --quiet --release --target $target --target-dir target \
            -Zbuild-std=core,alloc >&2
    )
    staged=$work/$(basename "$sysroot")
    mkdir -p "$staged/lib/rustlib/$target/lib"
    for crate in core alloc compiler_builtins; do
        cp "$work/target/$target/release/deps/lib$crate"-*.r* "$staged/lib/rustlib/$target/lib"
    done
    # rustc looks for its linker in the sysroot.
    ln -s "$toolchain/lib/rustlib/$(about host)" "$staged/lib/rustlib/"
    # One rename publishes it whole. If another run got there first, its copy serves as well.
    mv "$staged" "$cache/" 2>/dev/null || [ -d "$sysroot" ]
}

[ ! -d "$toolchain/lib/rustlib/$target" ] || exit 0

if [ ! -d "$sysroot" ]; then
    echo "Setting up Rust for $target. This happens once." >&2
    if ask_rustup target add $target && [ -d "$toolchain/lib/rustlib/$target" ]; then
        exit 0
    fi
    mkdir -p "$cache"
    work=$(mktemp -d "$cache/building.XXXXXX")
    trap 'rm -rf "$work"' EXIT
    if ! source=$(library_source); then
        echo "Rust cannot compile for the Pi yet. Run: rustup target add $target" >&2
        echo "Without rustup, install Rust's library source (rust-src) or micromamba." >&2
        exit 1
    fi
    build_sysroot "$source"
fi
echo "--sysroot=$sysroot"
