#!/usr/bin/env bash
# Three stops sound on three pairs under JACK. Pairs are unplugged and plugged in again, and each tone must stay on its
# own ports, and go on. The server pauses, and is then restarted. Needs a display, jackd2 and sox.
source "$(dirname "$0")/common.sh"
export JACK_NO_AUDIO_RESERVATION=1 JACK_NO_START_SERVER=1 JACK_DEFAULT_SERVER=pallet-patch PALLET_KEYBOARD=$work/keyboard

printf '[Organ]\nChurchName=Test\nHasPedals=N\nNumberOfManuals=1\n[Manual001]\nName=M\nNumberOfLogicalKeys=2\n' > test.organ
printf 'FirstAccessibleKeyMIDINoteNumber=60\nNumberOfStops=3\nStop001=1\nStop002=2\nStop003=3\n' >> test.organ
for pair in 1 2 3; do
    sox -n -r 48000 $pair.wav synth 2 sine $((400 * pair)) gain -12
    printf '[Stop00%d]\nName=Tone%d\nDefaultToEngaged=Y\nNumberOfLogicalPipes=2\nPipe001=%d.wav\nPipe002=DUMMY\n' $pair $pair $pair
    printf 'Pipe001LoopCount=1\nPipe001Loop001Start=0\nPipe001Loop001End=47999\n'
done >> test.organ
mkdir -p .config/pallet
cat > .config/pallet/session.json << END
{"format": "pallet-session", "version": 2, "organ": {"location": "$work/test.organ", "console": {
 "voicing": {"routes": [{"text": "Tone2", "pair": 2}, {"text": "Tone3", "pair": 3}]}}}}
END

start_server() {
    jackd -n "$JACK_DEFAULT_SERVER" -r -d dummy -r 48000 -p 1024 -P 6 > jack.log 2>&1 &
    server=$!
    started+=($server)
    jack_wait -w -t 20 > /dev/null 2>&1
}
# carries PORT HZ
carries() {
    jack_rec -f take.wav -d 1 "Pallet:out_$1" > /dev/null 2>&1 &&
        within "$2 Hz on port $1, in dB" "$(level_db take.wav sinc -t 50 $(($2 - 60))-$(($2 + 60)) trim 0.2 0.6)" -40 -20 2> /dev/null
}
plays() { printf '\x90\x3c\x64' 1<> keyboard1 && carries 1 400 && carries 3 800 && carries 5 1200; }
# patch jack_connect|jack_disconnect PORT...
patch() { for port in "${@:2}"; do "$1" "Pallet:out_$port" "system:playback_$port"; done; }

start_server
mkfifo keyboard1
LD_PRELOAD=$build/tests/libpallet_keyboard.so "$artefacts/Standalone/Pallet" 2> app.log &
started+=($!)
eventually plays

echo "The second pair is unplugged, with the key still down:"
patch jack_disconnect 3 4
sleep 1
carries 5 1200
within "the second pair's tone on the third, in dB" "$(level_db take.wav sinc -t 50 740-860 trim 0.2 0.6)" -200 -60
echo "So are the others, and all are plugged in again:"
patch jack_disconnect 1 2 5 6
sleep 4
patch jack_connect 1 2 3 4 5 6
carries 1 400 && carries 3 800 && carries 5 1200 || { echo "FAILED: the note was cut" >&2 && exit 1; }

echo "The server pauses, with the second pair unplugged:"
patch jack_disconnect 3 4
kill -STOP "$server" && sleep 5 && kill -CONT "$server"
sleep 2
carries 1 400 || { echo "FAILED: the note was cut" >&2 && exit 1; }
within "connections of the unplugged port" "$(jack_lsp -c Pallet:out_3 | grep -c system: || true)" 0 0

echo "The server is restarted:"
kill "$server" && wait "$server" || true
start_server
eventually plays
