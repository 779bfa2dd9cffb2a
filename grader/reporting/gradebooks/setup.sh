#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the autograder's image.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

python=python3
if ! $python -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    $python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || python=python3.11
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y "$python" "$python-venv"
fi

$python -m venv "$here/venv"
"$here/venv/bin/pip" install --no-cache-dir "$here/package"
