// The strip that is always in sight, and the stepper's list of frames.
import { box, button, fetched, follow, make, section, words } from "./dom.js";
import { send, state } from "./link.js";
import { closeMenu, showDialog } from "./menu.js";
import { piston, rail, shoe } from "./parts.js";

/** @type {(frame: Frame) => string} */
const titleOf = ({ number, name, stored }) =>
    `${String(number).padStart(3, "0")} ${name || (stored ? "Stored" : "Empty")}`;

export function strip() {
    const display = box(
        "display",
        words(() => titleOf(state.stepper.frame)),
        words(() => "Next: " + titleOf(state.stepper.next), "quiet"),
    );
    const stepper = [piston("set"), piston("previous"), piston("current", display), piston("next")];
    const rest = [shoe("crescendo"), piston("tutti"), piston("cancel")];
    return make("footer", { className: "still" }, box("stepper", ...stepper), box("rest", ...rest));
}

/** @type {(frame: Frame) => void} */
function editFrame(frame) {
    const name = make("input", { value: frame.name, ariaLabel: "The frame's name", maxLength: 200 });
    /** @type {(act: string) => () => void} */
    const work = (act) => () => {
        send("frames/" + frame.number, { act, name: name.value });
        closeMenu();
    };
    name.onkeydown = (event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        work("rename")();
    };
    const { revision } = state.stepper;
    follow(name, () => state.stepper.revision !== revision && closeMenu()); // its number may now be another's
    showDialog(titleOf(frame), [
        button("Store what is drawn now", work("store")),
        button("Insert an empty frame before it", work("insert")),
        button("Delete it", work("delete")),
        box("row", name, button("Rename", work("rename"))),
    ]);
}

/** @type {(frame: ListedFrame) => HTMLElement} */
function frameRow(frame) {
    const draws = frame.draws.map(({ division, stops }) => `${division}: ${stops}`).join(" · ");
    const face = box("entry", titleOf(frame), make("span", { className: "quiet brief" }, draws));
    const go = () => send("frames/" + frame.number, { act: "go" });
    const isPresent = () => state.stepper.frame.number === frame.number;
    return box(
        "row",
        button(face, go, isPresent),
        button("Edit", () => editFrame(frame)),
    );
}

export function stepperView() {
    const key = () => [state.stepper.revision, state.stepper.frame];
    const list = fetched(box("lines"), "frames", key, (/** @type {ListedFrame[]} */ all) =>
        all.map(frameRow),
    );
    let shown = NaN;
    const keepInSight = () => {
        const present = list.querySelector("[aria-pressed=true]");
        if (!present || shown === state.stepper.frame.number) return;
        shown = state.stepper.frame.number;
        present.scrollIntoView({ block: "center" });
    };
    new MutationObserver(keepInSight).observe(list, {
        childList: true,
        subtree: true,
        attributeFilter: ["aria-pressed"],
    });
    return [section("Frames", rail(["undo", "redo"]), list)];
}
