# Sourced by the scripts beside it. `prepare EXTRAS [FOLDER]` leaves FOLDER, by default .venv, ready
# and first on the PATH.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

find_python() {
    for candidate in ${PYTHON:-python3 python3.14 python3.13 python3.12 python3.11}; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "pyboxjen needs Python 3.11 or later. Install it, or name it in PYTHON." >&2
    return 2
}

prepare() {
    local extras=${1:-} venv=${2:-.venv} python
    # A copy of pyproject.toml records what was installed, so that a change installs again.
    local stamp="$ROOT/$venv/installed-${extras:-base}.toml"
    if [ ! -x "$ROOT/$venv/bin/pip" ]; then
        python=$(find_python)
        "$python" -m venv "$ROOT/$venv"
    fi
    if ! cmp -s "$ROOT/pyproject.toml" "$stamp"; then
        echo "Installing pyboxjen${extras:+[$extras]} into $venv" >&2
        "$ROOT/$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
            --editable "$ROOT${extras:+[$extras]}" >&2
        cp "$ROOT/pyproject.toml" "$stamp"
    fi
    export PATH="$ROOT/$venv/bin:$PATH"
}

has_compiler() {
    command -v make >/dev/null && command -v gfortran >/dev/null &&
        echo end | gfortran -x f95 -ffree-form - -llapack -lblas -o /dev/null 2>/dev/null
}

# Installs gfortran and LAPACK if that needs no password, and succeeds if they are there.
provide_compiler() {
    has_compiler && return
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || as_root=(sudo -n "${as_root[@]}")
    if command -v apt-get >/dev/null && "${as_root[@]}" true 2>/dev/null; then
        echo "Installing gfortran and LAPACK with apt" >&2
        "${as_root[@]}" apt-get update -qq >/dev/null || true
        "${as_root[@]}" apt-get install -y -qq gfortran make liblapack-dev >/dev/null || true
    fi
    has_compiler && return
    echo "gfortran, make or LAPACK is missing. To get them:" >&2
    echo "  Debian, Ubuntu: sudo apt-get install gfortran make liblapack-dev" >&2
    echo "  Fedora:         sudo dnf install gcc-gfortran make lapack-devel" >&2
    echo "  macOS:          brew install gcc" >&2
    return 1
}
