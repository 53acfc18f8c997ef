// Tuning, gain and the rest of the settings; the devices, and the console's set-up.
import { box, button, chooser, fetched, follow, make, rebuilt, section, tick, words } from "./dom.js";
import { send, state } from "./link.js";
import { learning, openMenu } from "./menu.js";
import { slide } from "./touch.js";

/** @type {(setting: Setting) => HTMLElement} */
function settingRow({ id, name, asTick, choices, range }) {
    const read = () => state.settings[id];
    /** @type {(value: unknown) => Promise<void>} */
    const write = (value) => send("settings/" + id, { value });
    if (choices && !asTick) return chooser(name, choices, read, write);
    if (!range) {
        const [off, on] = choices?.map((choice) => choice.id) ?? [false, true];
        const isOn = () => read() === on;
        return tick(name, () => write(isOn() ? off : on), isOn);
    }
    const { low, high, step, usual, unit, unitsInOne } = range;
    const amount = () => Number(read());
    const reading = words(() => `${+(amount() * unitsInOne).toFixed(2)} ${unit}`);
    const slider = box("slider", make("span", {}, name), reading);
    slider.ariaLabel = name;
    /** @type {(face: string, title: string, value: () => number) => HTMLElement} */
    const nudge = (face, title, value) => {
        const element = button(face, () => write(Math.min(high, Math.max(low, value()))));
        element.ariaLabel = `${name}: ${title}`;
        return element;
    };
    const stride = step * Math.ceil((high - low) / step / 1200); // fine enough to tune by
    return box(
        "row",
        slide(slider, range, amount, write),
        nudge("−", "less", () => amount() - stride),
        nudge("+", "more", () => amount() + stride),
        nudge("↺", "as usual", () => usual),
    );
}

/** @type {(setting: Setting) => HTMLElement[]} */
function learnButtons({ knob, name }) {
    if (!knob) return [];
    const element = button("Learn: " + name, () => openMenu(knob, name));
    return [follow(element, () => (element.hidden = !learning.isChoosing))];
}

/** @type {(file: File) => Promise<void>} */
async function sendTemperament(file) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    return send("temperament", { name: file.name, text: new TextDecoder(encoding).decode(bytes) });
}

function temperamentOpener() {
    const picker = make("input", { type: "file", hidden: true });
    picker.onchange = async () => {
        if (picker.files?.[0]) await sendTemperament(picker.files[0]);
        picker.value = "";
    };
    return [picker, button("Open a Scala or Hauptwerk temperament file", () => picker.click())];
}

/** @type {(all: Setting[]) => HTMLElement[]} */
function settingGroups(all) {
    const isOwn = (/** @type {Setting} */ { id }) => id.startsWith("offset");
    const sorted = [...all.filter((each) => !isOwn(each)), ...all.filter(isOwn)];
    return [...new Set(sorted.map(({ group }) => group))].map((group) => {
        const own = all.filter((each) => each.group === group);
        const rows = own.flatMap((each) => [settingRow(each), ...learnButtons(each)]);
        return section(
            group || "Sound",
            box("lines", ...(own.some(isOwn) ? temperamentOpener() : []), ...rows),
        );
    });
}

export function settingsView() {
    const warnings = (/** @type {string[]} */ all) =>
        (all.length > 0 ? all : ["There are no warnings."]).map((line) => make("p", {}, line));
    const news = () => [state.prompt.text, state.load.phase];
    return [
        fetched(box("lines"), "settings", () => 0, settingGroups),
        section("Warnings", fetched(box("lines"), "warnings", news, warnings)),
    ];
}

/** @type {(face: string, act: string) => HTMLButtonElement} */
const setUpButton = (face, act) => button(face, () => send("set-up", { act }));

function devices() {
    const { audioChoices, audio, blockChoices, blockFrames, midiInputs, hasTwins } = state.devices;
    const cards = audioChoices.map((name) => ({ id: name, name }));
    const blocks = blockChoices.map((frames) => ({ id: frames, name: `${frames} frames` }));
    return [
        chooser(
            "Audio device",
            cards,
            () => audio,
            (name) => send("devices", { audio: name }),
        ),
        chooser(
            "Block size",
            blocks,
            () => blockFrames,
            (frames) => send("devices", { audio, blockFrames: frames }),
        ),
        make(
            "p",
            {},
            midiInputs.length > 0
                ? "MIDI inputs, all open: " + midiInputs.join(", ")
                : "No MIDI input is connected. One that is plugged in opens by itself.",
        ),
        ...(hasTwins ? [setUpButton("Swap identical keyboards", "swapTwins")] : []),
    ];
}

function setUp() {
    const { question, canGoBack, parts } = state.setUp;
    const back = Object.assign(setUpButton("Back", "back"), { disabled: !canGoBack });
    const buttons = question
        ? [back, setUpButton("No more of these", "skip"), setUpButton("Finish", "finish")]
        : [setUpButton("Set up the console", "start")];
    const rows = parts.map(({ name, works, source, isAsked }) =>
        box(
            isAsked ? "entry asked" : "entry",
            `${name}: ${works || "not on this organ"}`,
            make("span", { className: "quiet" }, isAsked ? "Waiting for you..." : source),
        ),
    );
    const usual = "Pallet asks for each of your keyboards and shoes in turn, once, for every organ.";
    return [make("p", {}, question || usual), box("rail", ...buttons), ...rows];
}

export function setUpView() {
    const hint =
        "To teach a stop or a piston, press Learn at the top, and then tap it. Everything else is in this list.";
    const list = button("All that can be learnt", () => openMenu("all", "What is to be learnt?"));
    return [
        section(
            "Your console",
            rebuilt(box("lines"), () => state.setUp, setUp),
        ),
        section("Learning", make("p", {}, hint), box("rail", list)),
        section(
            "Devices",
            rebuilt(box("lines"), () => state.devices, devices),
        ),
    ];
}
