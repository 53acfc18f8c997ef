#!/usr/bin/env bash
# The app, with empty settings, must find JACK and a keyboard that is plugged in late, sound, fall silent, bear the loss
# of keyboards and connections, and come back to the same organ. Needs a display, jackd2 and sox.
source "$(dirname "$0")/common.sh"
export JACK_NO_AUDIO_RESERVATION=1 JACK_NO_START_SERVER=1 JACK_DEFAULT_SERVER=pallet-test PALLET_KEYBOARD=$work/keyboard

start_app() {
    LD_PRELOAD=$build/tests/libpallet_keyboard.so "$artefacts/Standalone/Pallet" "$@" 2> app.log &
    started+=($!)
    eventually jack_rec -f take.wav -d 1 Pallet:out_1 > /dev/null 2>&1
}
level_within() {
    jack_rec -f take.wav -d 1 Pallet:out_1 > /dev/null && within "level in dB" "$(level_db take.wav)" "$1" "$2" 2> /dev/null
}
sounds() {
    printf '\x90\x45\x64' 1<> keyboard1
    level_within -45 -25
}

jackd -n "$JACK_DEFAULT_SERVER" -r -d dummy -r 48000 -p 1024 > jack.log 2>&1 &
started+=($!)
jack_wait -w -t 20 > /dev/null 2>&1
start_app
mkfifo keyboard1
eventually sounds
within "pitch in Hz" "$(pitch_hz take.wav sinc 380-500 trim 0.1 0.8)" 432 448
printf '\x80\x45\x00' > keyboard1
eventually level_within -200 -100

echo "Plugged in again between two looks:"
eventually sounds
mkfifo replugged && mv replugged keyboard1
eventually level_within -200 -100
eventually sounds

echo "With its outputs disconnected for a while:"
jack_disconnect Pallet:out_1 system:playback_1 && jack_disconnect Pallet:out_2 system:playback_2
sleep 7
within connections "$(jack_lsp -c Pallet:out | grep -c playback)" 0 0
jack_connect Pallet:out_1 system:playback_1 && jack_connect Pallet:out_2 system:playback_2
eventually sounds

echo "A second keyboard is unplugged with a key down, and the first plays on:"
mkfifo keyboard2
sleep 2 && printf '\x90\x4c\x64' > keyboard2
fifth_within() {
    level_within -45 -20 && within "the fifth in dB" "$(level_db take.wav sinc -t 40 620-700 trim 0.2 0.6)" "$1" "$2" 2> /dev/null
}
eventually fifth_within -45 -20
rm keyboard2
eventually fifth_within -200 -60

echo "Active sensing stops:"
printf '\xfe' > keyboard1
eventually level_within -200 -100
rm keyboard1

echo "Opened with a sample as its argument, and then with none:"
kill "${started[-1]}" && wait "${started[-1]}"
sox -n -r 48000 069-A.wav synth 30 sine 1000 gain -15
mkfifo keyboard1
start_app 069-A.wav
eventually grep -qs 069-A.wav .config/pallet/session.json
kill -KILL "${started[-1]}"
wait "${started[-1]}" 2> /dev/null || true
start_app
eventually sounds
within "pitch in Hz" "$(pitch_hz take.wav sinc 300-1500 trim 0.5 0.4)" 950 1050
