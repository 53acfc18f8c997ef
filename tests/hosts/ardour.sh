#!/usr/bin/env bash
# Ardour 7 renders one note of the demo set, with no display, through the VST3 and the LV2. Pitch and level must be
# those of `pallet render`. Needs ardour, sox and grandorgue-demo.
scripts=$(realpath "$(dirname "$0")")
source "$scripts/common.sh"
demo=${PALLET_DEMO_PACKAGE:-$(echo /usr/share/GrandOrgue/packages/demo*.orgue)}
mkdir -p .vst3 .cache .config/ardour7/scripts
cp -r "$artefacts/VST3/Pallet.vst3" .vst3
cp "$scripts/ardour-note.lua" .config/ardour7/scripts
echo '<Ardour><Config><Option name="pingback-url" value=""/><Option name="updates-url" value=""/></Config></Ardour>' > .config/ardour7/config
export LV2_PATH=$artefacts/LV2:/usr/lib/lv2

# G3 from 0.5 s to 2.5 s, as in ardour-note.lua.
printf 'MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0\14\1\x90\x37\x64\4\x80\x37\0\0\xff\x2f\0' > note.mid
"$build/bin/pallet" render "$demo" note.mid --draw "Montre 8'" -o wanted.wav
state='{"format": "pallet-session", "version": 1, "drawnSlots": [0, 26, 27, 28],
    "organ": {"location": "'$demo'", "console": {"drawn": {"First Manual/Montre 8'\''": true}}}}'

# The scan must follow a first start of Ardour, which throws away what was scanned before it.
for format in LV2 VST3; do
    LD_LIBRARY_PATH=/usr/lib/ardour7 /usr/lib/ardour7/ardour-vst3-scanner -f "$work"/.vst3/Pallet.vst3 > scan.log 2>&1
    name=$([ $format = LV2 ] && echo urn:pallet-organ:pallet || echo Pallet)
    ardour7-lua "$scripts/ardour-session.lua" create "$work/$format" "$name" $format > ardour.log 2>&1 || { cat ardour.log; exit 1; }
    python3 "$scripts/put_state.py" "$work/$format" "$state"
    ardour7-lua "$scripts/ardour-session.lua" export "$work/$format" > ardour.log 2>&1 || { cat ardour.log; exit 1; }
    difference() { awk -v a="$("$1" $format/out.wav "${@:2}")" -v b="$("$1" wanted.wav "${@:2}")" 'BEGIN { print a - b }'; }
    within "$format pitch in Hz" "$(pitch_hz $format/out.wav sinc -t 40 170-230 trim 1 1.4)" 197 198.2
    within "$format pitch against the command line in Hz" "$(difference pitch_hz sinc -t 40 170-230 trim 1 1.4)" -0.05 0.05
    within "$format level against the command line in dB" "$(difference level_db trim 1 1.4)" -0.1 0.1
done
