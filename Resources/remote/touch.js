// What fingers do to the console's parts. Each finger is followed by itself, so several can act at once.
import { follow } from "./dom.js";
import { learning, openMenu } from "./menu.js";

/** @type {(element: HTMLElement, event: PointerEvent) => boolean} */
function isOver(element, { clientX: x, clientY: y }) {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return x >= left && x <= right && y >= top && y <= bottom;
}

/**
 * While Learn is on, a tap opens the part's MIDI menu instead.
 * @type {(element: HTMLElement, part: string) => void}
 */
export function learnable(element, part) {
    element.addEventListener("click", () => {
        if (learning.isChoosing && part) openMenu(part, element.ariaLabel ?? "");
    });
    element.oncontextmenu = (event) => event.preventDefault();
}

/** @type {(event: MouseEvent) => boolean} */
const isPlaying = (event) => event.button === 0 && !learning.isChoosing;

/**
 * Where nothing scrolls it acts as the finger lands; elsewhere as it lifts, unless it has scrolled.
 * @type {(element: HTMLElement, act: () => void) => void}
 */
export function onPress(element, act) {
    /** @type {number | undefined} */
    let finger;
    let liftedAtMs = -Infinity;
    element.onpointerdown = (event) => {
        if (!isPlaying(event)) return;
        if (element.closest(".still")) act();
        else finger = event.pointerId;
    };
    element.onpointerup = (event) => {
        if (finger === event.pointerId && isOver(element, event)) act();
        liftedAtMs = event.timeStamp;
        finger = undefined;
    };
    element.onpointerleave = element.onpointercancel = () => (finger = undefined);
    // From a keyboard or a screen reader, which may send a pointer's events as well.
    element.onclick = (event) => {
        if (event.detail === 0 && event.timeStamp > liftedAtMs + 200 && isPlaying(event)) act();
    };
}

/**
 * For what springs back. The organ lets go of it unless it is told again.
 * @type {(element: HTMLElement, hold: (held: boolean) => void) => void}
 */
export function onHold(element, hold) {
    let repeating = 0;
    const letGo = () => {
        if (repeating) hold(false);
        clearInterval(repeating);
        repeating = 0;
    };
    element.onpointerdown = (event) => {
        if (repeating || !isPlaying(event)) return;
        hold(true);
        const isHeld = () => element.isConnected && !element.closest("[inert]");
        repeating = setInterval(() => (isHeld() ? hold(true) : letGo()), 200);
    };
    element.onpointerup = element.onpointerleave = element.onpointercancel = letGo;
    element.onclick = (event) => {
        if (event.detail === 0 && isPlaying(event)) [true, false].forEach((held) => hold(held));
    };
}

/**
 * Makes the element a slider. It moves by as much as the finger does, so a stray touch makes no jump in the sound.
 * @param {HTMLElement} element
 * @param {{ low: number, high: number, step: number, upright?: boolean }} range
 * @param {() => number} read
 * @param {(value: number) => Promise<void>} write
 */
export function slide(element, { low, high, step, upright = false }, read, write) {
    /** @type {{ finger: number, from: number, value: number } | undefined} */
    let drag;
    /** @type {number | undefined} */
    let wanted;
    /** @type {(value: number) => Promise<void>} one at a time, and then only the latest */
    const move = async (value) => {
        const isSending = wanted !== undefined;
        wanted = Math.min(high, Math.max(low, +(Math.round(value / step) * step).toFixed(6)));
        if (isSending) return;
        for (let sent = NaN; sent !== wanted;) await write((sent = wanted));
        wanted = undefined;
    };
    /** @type {(event: PointerEvent) => number} */
    const along = (event) =>
        upright ? -event.clientY / element.clientHeight : event.clientX / element.clientWidth;
    element.onpointerdown = (event) => {
        if (!isPlaying(event)) return;
        drag = { finger: event.pointerId, from: along(event), value: read() };
        element.setPointerCapture(event.pointerId);
    };
    element.onpointermove = (event) => {
        if (element.closest("[inert]")) drag = undefined;
        if (drag?.finger !== event.pointerId) return;
        const value = drag.value + (along(event) - drag.from) * (high - low);
        if (Math.abs(value - (wanted ?? read())) >= step / 2) move(value);
    };
    element.onlostpointercapture = () => (drag = undefined);
    element.onkeydown = (event) => {
        const way = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
        if (!way) return;
        move((wanted ?? read()) + way * step);
        event.preventDefault();
        event.stopPropagation();
    };
    Object.assign(element, { role: "slider", tabIndex: 0, ariaValueMin: low, ariaValueMax: high });
    return follow(element, () => {
        if (element.ariaValueNow === String(read())) return;
        element.ariaValueNow = String(read());
        element.style.setProperty("--share", String((read() - low) / (high - low || 1)));
    });
}
