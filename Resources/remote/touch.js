// What fingers do to the console's parts. Each finger is followed by itself, so several can act at once.
import { follow } from "./dom.js";
import { sendAsOf } from "./link.js";
import { learning, openMenu } from "./menu.js";

let scrolledAtMs = -Infinity;
document.addEventListener("scroll", () => (scrolledAtMs = performance.now()), true);

/** @type {(element: HTMLElement) => boolean} whether nothing under it scrolls */
const isStill = (element) => element.closest(".still") !== null;

/** @type {(element: HTMLElement) => boolean} whether a finger that lands now only halts a coasting list */
const halts = (element) => !isStill(element) && performance.now() < scrolledAtMs + 100;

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
        if (!isPlaying(event) || halts(element)) return;
        if (isStill(element)) act();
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
    let [timer, isHeld] = [0, false];
    const letGo = () => {
        if (isHeld) hold(false);
        clearTimeout(timer);
        [timer, isHeld] = [0, false];
    };
    const keepHolding = () => {
        if (!element.isConnected || element.closest("[inert]")) return letGo();
        hold((isHeld = true));
        timer = setTimeout(keepHolding, 200);
    };
    element.onpointerdown = (event) => {
        if (timer || !isPlaying(event) || halts(element)) return;
        if (isStill(element)) keepHolding();
        else timer = setTimeout(keepHolding, 200); // by when a swipe has shown itself
    };
    element.onpointerup = () => {
        if (timer && !isHeld) hold((isHeld = true));
        letGo();
    };
    element.onpointerleave = element.onpointercancel = letGo;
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
    /** @type {{ from: PointerEvent, value?: number } | undefined} it has a value once it is plainly a drag */
    let drag;
    /** @type {number | undefined} */
    let wanted;
    let wantedAtMs = 0;
    /** @type {(value: number) => Promise<void>} one at a time, and then only the latest */
    const move = async (value) => {
        const isSending = wanted !== undefined;
        wanted = Math.min(high, Math.max(low, +(Math.round(value / step) * step).toFixed(6)));
        wantedAtMs = performance.now();
        if (isSending) return;
        for (let sent = NaN; sent !== wanted;) {
            const latest = (sent = wanted);
            await sendAsOf(wantedAtMs, () => write(latest));
        }
        wanted = undefined;
    };
    element.onpointerdown = (event) => {
        if (!isPlaying(event)) return;
        drag = { from: event };
        element.setPointerCapture(event.pointerId);
    };
    element.onpointermove = (event) => {
        if (element.closest("[inert]")) drag = undefined;
        if (drag?.from.pointerId !== event.pointerId) return;
        const [right, up] = [event.clientX - drag.from.clientX, drag.from.clientY - event.clientY];
        const [along, across] = upright ? [up, right] : [right, up];
        if (drag.value === undefined) {
            if (Math.abs(along) > Math.max(8, 2 * Math.abs(across))) drag = { from: event, value: read() };
            return;
        }
        const value =
            drag.value + (along / (upright ? element.clientHeight : element.clientWidth)) * (high - low);
        if (Math.abs(value - (wanted ?? read())) >= step / 2) move(value);
    };
    element.onlostpointercapture = () => (drag = undefined);
    element.onkeydown = (event) => {
        const way = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
        if (!way) return;
        move((wanted ?? read()) + way * step);
        event.preventDefault();
    };
    Object.assign(element, { role: "slider", tabIndex: 0, ariaValueMin: low, ariaValueMax: high });
    return follow(element, () => {
        if (element.ariaValueNow === String(read())) return;
        element.ariaValueNow = String(read());
        element.style.setProperty("--share", String((read() - low) / (high - low || 1)));
    });
}
