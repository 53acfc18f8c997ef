// The organs and the songs to choose from.
import { box, button, fetched, follow, make, rebuilt, section, words } from "./dom.js";
import { send, state } from "./link.js";
import { openMenu } from "./menu.js";
import { slide } from "./touch.js";

/** @type {(organ: ListedOrgan) => HTMLElement} */
function organRow({ id, name, builder, size, fault }) {
    const about = [builder, size, fault].filter(Boolean).join(" · ");
    const progress = follow(make("progress"), (bar) => {
        bar.hidden = state.load.phase !== "loading" || state.load.id !== id;
        bar.value = state.load.fraction;
    });
    const face = box("entry", name, make("span", { className: "quiet" }, about), progress);
    const open = () => send("library/" + id);
    return box(
        "row",
        button(face, open, () => state.organ.id === id),
        button("Piston", () => openMenu(id, name)),
    );
}

export function organsView() {
    send("library");
    const rows = (/** @type {ListedOrgan[]} */ all) => all.map(organRow);
    const list = fetched(box("lines"), "library", () => state.library.revision, rows);
    const looking = words(() => (state.library.isLooking ? "Looking for organs..." : ""), "quiet");
    return [section("Organs", list, looking)];
}

/** @type {(seconds: number) => string} */
const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

function deck() {
    const high = state.song.lengthSeconds;
    const time = box(
        "slider",
        make("span", {}, state.song.title),
        words(() => `${clock(state.song.seconds)} of ${clock(high)}`),
    );
    const tempo = box(
        "slider",
        make("span", {}, "Tempo"),
        words(() => `${Math.round(100 * state.song.tempo)} %`),
    );
    time.ariaLabel = "Position";
    tempo.ariaLabel = "Tempo";
    slide(
        time,
        { low: 0, high, step: 1 },
        () => state.song.seconds,
        (seconds) => send("song", { act: "seek", seconds }),
    );
    slide(
        tempo,
        { low: 0.25, high: 2, step: 0.01 },
        () => state.song.tempo,
        (tempo) => send("song", { act: "tempo", tempo }),
    );
    const play = button(
        words(() => (state.song.playing ? "Pause" : "Play")),
        () => send("song", { act: state.song.playing ? "pause" : "play" }),
    );
    return [
        box("sliders", time, tempo),
        box(
            "rail",
            play,
            button("Stop", () => send("song", { act: "stop" })),
        ),
    ];
}

export function songsView() {
    /** @type {(song: Choice) => HTMLElement} */
    const row = ({ id, name }) =>
        button(
            name,
            () => send("songs/" + id),
            () => state.song.id === id,
        );
    const record = button(
        words(() => (state.recording.on ? `Stop recording (${clock(state.recording.seconds)})` : "Record")),
        () => send("recording", { on: !state.recording.on }),
        () => state.recording.on,
    );
    const open = rebuilt(
        box("lines"),
        () => [state.song.id, state.song.lengthSeconds],
        () => (state.song.id ? deck() : []),
    );
    const list = fetched(
        box("lines"),
        "songs",
        () => [state.recording.on, state.song.id],
        (/** @type {Choice[]} */ all) => all.map(row),
    );
    return [section("Songs", open, list), section("Recording", box("rail", record))];
}
