#!/bin/sh
# Rewrites the answers in ../corpus with those of the sbcl on the path.
set -eu
cd "$(dirname "$0")"
for file in ../corpus/*.lisp; do
    LC_ALL=C.UTF-8 sbcl --script annotate.lisp <"$file" >"$file.new"
    mv "$file.new" "$file"
done
