// Drawstops, pistons and shoes.
import { box, follow, make, mark, words } from "./dom.js";
import { send, state } from "./link.js";
import { learnable, onHold, onPress, slide } from "./touch.js";

/** @type {(slot: number) => HTMLElement} */
export function drawstop(slot) {
    const place = state.drawstops.findIndex((stop) => stop.slot === slot);
    const now = () => state.drawstops[place];
    const { face, kind, label, part, springsBack } = now();
    const element = make(
        "button",
        { className: "stop " + kind, ariaLabel: label },
        make("span", { className: "brief" }, face),
    );
    /** @type {(drawn: boolean) => void} */
    const draw = (drawn) => void send("drawstops/" + slot, { drawn });
    if (springsBack) onHold(element, draw);
    else onPress(element, () => draw(!now().drawn));
    learnable(element, part);
    return follow(element, () => {
        mark(element, "aria-pressed", now().drawn);
        element.classList.toggle("added", now().added);
        element.classList.toggle("faint", !now().ready);
    });
}

/** @type {(id: string, face?: Node | string) => HTMLElement} */
export function piston(id, face = words(() => state.buttons[id].face)) {
    const element = make("button", { className: "piston", ariaLabel: state.buttons[id].name }, face);
    element.dataset.id = id;
    onPress(element, () => send("buttons/" + id));
    learnable(element, id);
    return follow(element, () => {
        const { lit, empty, pressedLast } = state.buttons[id];
        mark(element, "aria-pressed", lit);
        element.classList.toggle("empty", empty);
        element.classList.toggle("last", pressedLast);
    });
}

/** @type {(ids: string[]) => HTMLElement} */
export const rail = (ids) => box("rail", ...ids.map((id) => piston(id)));

/** @type {(id: string) => HTMLElement} */
export function shoe(id) {
    const place = state.shoes.findIndex((each) => each.id === id);
    const { name } = state.shoes[place];
    const read = () => state.shoes[place].position;
    const isCrescendo = id === "crescendo";
    const reading = () => (isCrescendo ? `${state.stepper.crescendoStep}` : `${Math.round(100 * read())} %`);
    const element = box("slider", make("span", {}, name), words(reading));
    element.ariaLabel = name;
    element.dataset.id = id;
    learnable(element, id);
    const range = { low: 0, high: 1, step: isCrescendo ? 1 / 31 : 0.01 };
    return slide(element, range, read, (position) => send("shoes/" + id, { position }));
}
