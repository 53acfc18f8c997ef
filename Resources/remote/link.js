// The link to the organ: its state as it changes, and the presses that go to it.
import { recall, remember } from "./memory.js";

const silenceMs = 1000; // the organ speaks five times a second
const connectingMs = 3000;
const retryMs = 400;

/** @type {State} */
export let state;
let isUp = false;
let clockAheadMs = 0;
let presses = 0;
let waitedMs = 0;
let turn = Promise.resolve();
const pageId = crypto.getRandomValues(new Uint32Array(2)).join("-");

/** What the page is told. `onLink` gets why the link is down, or nothing once it is up. */
export const listeners = {
    onChange() {},
    /** @type {(trouble: string) => void} */
    onLink() {},
    /** @type {(cause: string) => void} */
    onRefusal() {},
};

/** @type {(path: string, options?: RequestInit) => Promise<Response>} */
function request(path, options = {}) {
    const token = location.hash.slice(1) || recall("token", "");
    return fetch("api/v1/" + path, { ...options, headers: { Authorization: "Bearer " + token } });
}

/** @type {(ms: number) => Promise<void>} */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Keeps trying until it has it, or it is no longer wanted. Gives nothing for what the organ does not have.
 * @template T
 * @param {string} path
 * @param {(response: Response) => Promise<T>} read
 * @returns {Promise<T | undefined>}
 */
export async function load(path, read, isWanted = () => true) {
    for (; isWanted(); await pause(retryMs)) {
        const response = isUp ? await request(path).catch(() => undefined) : undefined;
        if (response?.status === 404) return undefined;
        const content = response?.ok ? await read(response).catch(() => undefined) : undefined;
        if (content !== undefined) return content;
    }
    return undefined;
}

/**
 * Each is sent once, with the time at which it was made, so the organ can refuse one that is late or repeated.
 * It waits briefly for the one before, since Set must arrive before its piston.
 * @type {(path: string, body?: object) => Promise<void>}
 */
export function send(path, body = {}) {
    if (!isUp) return Promise.resolve();
    const clockMs = performance.now() - waitedMs + clockAheadMs;
    const stamp = { id: `${pageId}-${++presses}`, edition: state.edition, clockMs };
    const post = async () => {
        if (!isUp) return listeners.onRefusal("That press was not sent.");
        try {
            const options = { method: "POST", body: JSON.stringify({ ...body, stamp }) };
            const response = await request(path, { ...options, signal: AbortSignal.timeout(connectingMs) });
            const answer = await response.json();
            if (!response.ok) listeners.onRefusal(answer.error);
        } catch {
            listeners.onRefusal("The organ did not answer that press.");
        }
    };
    const before = path === "panic" ? Promise.resolve() : turn;
    const sent = before.then(post);
    turn = before.then(() => Promise.race([sent, pause(300)]));
    return sent;
}

/**
 * For a move that has had to wait: what `act` sends bears the time of the finger.
 * @type {(madeAtMs: number, act: () => Promise<void>) => Promise<void>}
 */
export function sendAsOf(madeAtMs, act) {
    waitedMs = performance.now() - madeAtMs;
    const sent = act();
    waitedMs = 0;
    return sent;
}

/** @type {(step: PatchStep) => void} */
function applyStep({ op, path, value }) {
    const keys = path.split("/").slice(1);
    const last = keys.pop() ?? "";
    const parent = keys.reduce((node, key) => Reflect.get(node, key), /** @type {object} */ (state));
    if (Array.isArray(parent) && op === "add") parent.splice(last === "-" ? parent.length : +last, 0, value);
    else if (Array.isArray(parent) && op === "remove") parent.splice(+last, 1);
    else if (op === "remove") Reflect.deleteProperty(parent, last);
    else Reflect.set(parent, last, value);
}

/** @type {(event: string) => boolean} whether the state has changed */
function takeEvent(event) {
    const [name, data] = event.split("\n").map((line) => line.slice(line.indexOf(" ") + 1));
    if (name === "state") state = JSON.parse(data);
    else if (name === "patch") JSON.parse(data).forEach(applyStep);
    if (name !== "clock") return true;
    clockAheadMs = JSON.parse(data).clockMs - performance.now();
    if (!isUp) {
        isUp = true;
        listeners.onLink("");
    }
    return false;
}

/** @type {() => Promise<number>} the status that it had, once it has ended */
async function followEvents() {
    const ending = new AbortController();
    let watch = setTimeout(() => ending.abort(), connectingMs);
    try {
        const response = await request("events", { signal: ending.signal });
        if (!response.ok || !response.body) return response.status;
        if (location.hash.length > 1) remember("token", location.hash.slice(1));
        const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
        for (let rest = ""; ;) {
            const { value } = await reader.read();
            if (value === undefined) return response.status;
            const events = (rest + value).split("\n\n");
            rest = events.pop() ?? "";
            if (events.map(takeEvent).includes(true)) listeners.onChange();
            clearTimeout(watch);
            watch = setTimeout(() => ending.abort(), silenceMs);
        }
    } catch {
        return 0;
    } finally {
        clearTimeout(watch);
        ending.abort();
    }
}

export async function stayLinked() {
    for (; ; await pause(retryMs)) {
        const status = await followEvents();
        isUp = false;
        listeners.onLink(
            status === 401
                ? "This tablet is not paired. Scan the code that Pallet shows, or open its whole link."
                : status === 503
                  ? "Too many tablets are connected. This one keeps trying."
                  : "There is no link to the organ, so no press is taken. This page keeps trying.",
        );
    }
}
