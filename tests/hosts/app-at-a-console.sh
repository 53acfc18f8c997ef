#!/usr/bin/env bash
# Three identical keyboards, all on channel 1, play two manuals and a pedal through the app. One is replugged, a stored
# service is stepped through, and a lamp follows. Needs a display, jackd2 and sox.
source "$(dirname "$0")/common.sh"
export JACK_NO_AUDIO_RESERVATION=1 JACK_NO_START_SERVER=1 JACK_DEFAULT_SERVER=pallet-console PALLET_KEYBOARD=$work/keyboard

printf '[Organ]\nChurchName=Test\nHasPedals=Y\nNumberOfManuals=2\n' > test.organ
for manual in 0 1 2; do
    sox -n -r 48000 $manual.wav synth 2 sine $((400 + 400 * manual)) gain -12
    printf '[Manual00%d]\nName=M%d\nNumberOfLogicalKeys=2\nFirstAccessibleKeyMIDINoteNumber=60\nNumberOfStops=1\nStop001=%d\n' $manual $manual $((manual + 1))
    printf '[Stop00%d]\nName=Tone\nDefaultToEngaged=Y\nNumberOfLogicalPipes=2\nPipe001=%d.wav\nPipe002=DUMMY\n' $((manual + 1)) $manual
    printf 'Pipe001LoopCount=1\nPipe001Loop001Start=0\nPipe001Loop001End=47999\n'
done >> test.organ
keys() { echo "[{\"message\": \"note\", \"rule\": \"keys\", \"low\": 1, \"high\": 127, \"device\": \"Stand-in keyboard$1\"}]"; }
mkdir -p .config/pallet
cat > .config/pallet/session.json << END
{"format": "pallet-session", "version": 2, "organ": {"location": "$work/test.organ", "console": {
 "bindings": {"manual 1": $(keys ""), "manual 2": $(keys " #2"), "pedal": $(keys " #3"),
  "setter next": [{"message": "viscount", "number": 5, "rule": "toggle", "high": 0}]},
 "outputs": {"stop M2/Tone": [{"message": "note", "channel": 9, "number": 7, "rule": "follow", "high": 127, "device": "Stand-in keyboard #2"}]},
 "combinations": {"frame 001": {"on": ["M1/Tone"], "others": "off"}, "frame 002": {"on": ["M2/Tone", "M0/Tone"], "others": "off"}}}}}
END

# sounding HZ...: those tones, and no other
sounding() {
    jack_rec -f take.wav -d 1 Pallet:out_1 > /dev/null 2>&1 || return
    local hz heard=()
    for hz in 400 800 1200; do
        ! within "$hz" "$(level_db take.wav sinc -t 50 $((hz - 60))-$((hz + 60)) trim 0.2 0.6)" -50 0 > /dev/null 2>&1 || heard+=($hz)
    done
    echo "Heard: ${heard[*]}"
    [ "${heard[*]}" = "$*" ]
}
# plays KEYBOARD HZ...
plays() { printf '\x90\x3c\x64' 1<> "keyboard$1" && sounding "${@:2}"; }
lamp_is() { [ "$(tail -c 3 keyboard2.lamps | od -An -tx1)" = " $1" ]; }

jackd -n "$JACK_DEFAULT_SERVER" -r -d dummy -r 48000 -p 1024 > jack.log 2>&1 &
started+=($!)
jack_wait -w -t 20 > /dev/null 2>&1
mkfifo keyboard1 keyboard2 keyboard3
LD_PRELOAD=$build/tests/libpallet_keyboard.so "$artefacts/Standalone/Pallet" 2> app.log &
started+=($!)
eventually plays 1 800
eventually plays 2 800 1200
eventually plays 3 400 800 1200
eventually lamp_is "98 07 7f"

echo "The upper manual is replugged:"
mkfifo replugged && mv replugged keyboard2
eventually sounding 400 800
eventually plays 2 400 800 1200

echo "Two steps of the service:"
printf '\xf0\x31\x00\x00\x05\xf7' > keyboard3
eventually sounding 800
eventually lamp_is "88 07 00"
printf '\xf0\x31\x00\x00\x05\xf7' > keyboard3
eventually sounding 400 1200
eventually lamp_is "98 07 7f"
