#!/usr/bin/env bash
# The app must find an ALSA device that appears after its start, and get real time for its audio thread from a stand-in
# for RealtimeKit, on a bus of its own. It must outlive an overload. Needs a display.
here=$(realpath "$(dirname "$0")")
source "$here/common.sh"
export JACK_NO_START_SERVER=1 JACK_DEFAULT_SERVER=none ALSA_CONFIG_PATH=$work/alsa.conf DBUS_SYSTEM_BUS_ADDRESS=unix:path=$work/bus

dbus-daemon --session --address="$DBUS_SYSTEM_BUS_ADDRESS" --nofork &
started+=($!)
eventually test -S bus
/usr/bin/python3 -B "$here/realtime_kit.py" > asked.log &
started+=($!)

touch alsa.conf
powerless=(prlimit --rtprio=0)
[ "$(id -u)" != 0 ] || powerless+=(setpriv --bounding-set=-sys_nice)
"${powerless[@]}" "$artefacts/Standalone/Pallet" 2> app.log &
app=$!
started+=($app)
sleep 5

# The card is a pipe, whose reader sets the pace.
mkfifo card
while head -c 19200 >> heard; do sleep 0.05; done 0<> card &
started+=($!)
echo "pcm.late { type file; file \"$work/card\"; slave.pcm { type null } hint.description \"Late card\" }" > alsa.conf
eventually test -s heard
echo "The late card plays."

eventually grep -q . asked.log
read -r thread priority outcome < asked.log
within "threads of that number named ALSA" "$(grep -c ALSA "/proc/$app/task/$thread/comm")" 1 1
within "priority" "$priority" 20 20
within "microseconds without a pause" "$(awk '/realtime timeout/ { print $5 }' "/proc/$app/limits")" 1 200000
kill -XCPU "$app" # the kernel's warning of an overload
asked_again() { [ "$(wc -l < asked.log)" -ge 2 ]; }
eventually asked_again
echo "After a moment's overload it asks again."
kill "$app" && wait "$app"

if [ "$outcome" != granted ]; then
    echo "Real time is not to be had here, so a lasting overload is not tried."
    exit
fi
# This card never makes its writer wait, so the audio thread never pauses.
echo 'pcm.late { type null hint.description "Bottomless card" }' > alsa.conf
"${powerless[@]}" "$artefacts/Standalone/Pallet" 2> app.log &
started+=($!)
sleep 30
kill -0 "${started[-1]}" 2> /dev/null || { echo "FAILED: killed in a lasting overload" >&2 && exit 1; }
within "tries for real time in a lasting overload" $(($(wc -l < asked.log) - 2)) 1 4
