#!/usr/bin/env bash
# The app, with empty settings, must find JACK and a keyboard that is plugged in late, sound, fall silent, and come
# back to the same organ. Needs a display, jackd2 and sox.
source "$(dirname "$0")/common.sh"
export JACK_NO_AUDIO_RESERVATION=1 JACK_NO_START_SERVER=1 JACK_DEFAULT_SERVER=pallet-test PALLET_KEYBOARD=$work/keyboard

# eventually COMMAND...: for up to a minute, as a busy machine may be slow.
eventually() {
    for _ in $(seq 120); do "$@" && return; sleep 0.5; done
    echo "FAILED: $*" >&2
    return 1
}
start_app() {
    LD_PRELOAD=$build/tests/libpallet_keyboard.so "$artefacts/Standalone/Pallet" "$@" 2> app.log &
    started+=($!)
    eventually jack_rec -f take.wav -d 1 Pallet:out_1 > /dev/null 2>&1
}
level_within() {
    jack_rec -f take.wav -d 1 Pallet:out_1 > /dev/null && within "level in dB" "$(level_db take.wav)" "$1" "$2" 2> /dev/null
}
sounds() {
    printf '\x90\x45\x64' 1<> keyboard
    level_within -45 -25
}

jackd -n "$JACK_DEFAULT_SERVER" -r -d dummy -r 48000 -p 1024 > jack.log 2>&1 &
started+=($!)
jack_wait -w -t 20 > /dev/null 2>&1
start_app
mkfifo keyboard
eventually sounds
within "pitch in Hz" "$(pitch_hz take.wav sinc 380-500 trim 0.1 0.8)" 432 448
printf '\x80\x45\x00' > keyboard
eventually level_within -200 -100

echo "Unplugged with a key down:"
eventually sounds
rm keyboard
eventually level_within -200 -100

echo "Opened with a sample as its argument, and then with none:"
kill "${started[-1]}" && wait "${started[-1]}"
sox -n -r 48000 069-A.wav synth 30 sine 1000 gain -15
mkfifo keyboard
start_app 069-A.wav
eventually grep -qs 069-A.wav .config/pallet/session.json
kill -KILL "${started[-1]}"
wait "${started[-1]}" 2> /dev/null || true
start_app
eventually sounds
within "pitch in Hz" "$(pitch_hz take.wav sinc 300-1500 trim 0.5 0.4)" 950 1050
