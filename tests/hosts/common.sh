# Shared by the scripts here, which run the built product under real hosts. Sourced, with the build folder as $1.
set -euo pipefail
build=$(realpath "$1")
artefacts=$(dirname "$(find "$build/Source/Pallet_artefacts" -type d -name Standalone)")
work=$(mktemp -d)
started=()
trap 'for id in "${started[@]}"; do kill "$id" 2> /dev/null && wait "$id" || true; done; rm -rf "$work"' EXIT
export HOME=$work XDG_CONFIG_HOME=$work/.config XDG_CACHE_HOME=$work/.cache
cd "$work"

# eventually COMMAND...: for up to a minute, as a busy machine may be slow.
eventually() {
    for _ in $(seq 120); do "$@" && return; sleep 0.5; done
    echo "FAILED: $*" >&2
    return 1
}

# within NAME VALUE LOW HIGH
within() {
    echo "$1: $2"
    awk -v value="$2" -v low="$3" -v high="$4" 'BEGIN { exit !(value != "" && value >= low && value <= high) }' ||
        { echo "FAILED: not from $3 to $4" >&2; return 1; }
}

# These measure the left channel of a file, after any further sox effects.
level_db() {
    sox "$1" -n remix 1 "${@:2}" stat 2>&1 | awk '/^RMS +amp/ { print ($3 > 0 ? 20 * log($3) / log(10) : -200) }'
}

pitch_hz() {
    sox "$1" -t wav -b 16 - remix 1 "${@:2}" gain -n -3 > measured.wav 2> /dev/null
    sox measured.wav -t dat - | awk '!/^;/ { if (last < 0 && $2 >= 0) { if (!count++) first = $1; end = $1 } last = $2 }
        END { print (count - 1) / (end - first) }'
}
