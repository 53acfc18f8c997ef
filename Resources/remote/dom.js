// Making elements, and keeping them up with the state. Names only ever become text nodes.
import { load } from "./link.js";

/** @typedef {Node | string} Child */

/** @type {WeakMap<Element, (() => void)[]>} */
const followers = new WeakMap();

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Child[]} children
 */
export function make(tag, properties = {}, ...children) {
    const element = document.createElement(tag);
    Object.assign(element, properties);
    element.append(...children);
    return element;
}

/** @type {(className: string, ...children: Child[]) => HTMLElement} */
export const box = (className, ...children) => make("div", { className }, ...children);

/**
 * Calls `update` now, and at every change for as long as the element is on the page.
 * @template {Element} T
 * @param {T} element
 * @param {(element: T) => void} update
 */
export function follow(element, update) {
    followers.set(element, [...(followers.get(element) ?? []), () => update(element)]);
    element.setAttribute("data-follows", "");
    update(element);
    return element;
}

export function refresh() {
    for (const element of document.querySelectorAll("[data-follows]"))
        if (element.isConnected) followers.get(element)?.forEach((update) => update());
}

/**
 * Gives the element new children whenever the key changes.
 * @template {Element} T
 * @param {T} element
 * @param {() => unknown} key
 * @param {() => Child[]} children
 */
export function rebuilt(element, key, children) {
    /** @type {string | undefined} */
    let seen;
    return follow(element, () => {
        const now = JSON.stringify(key());
        if (now !== seen) element.replaceChildren(...children());
        seen = now;
    });
}

/** @type {(read: () => string, className?: string) => HTMLElement} */
export const words = (read, className = "") => rebuilt(make("span", { className }), read, () => [read()]);

/**
 * The same, for children that are made from what a route gives.
 * @template T
 * @param {HTMLElement} element
 * @param {string} path
 * @param {() => unknown} key
 * @param {(content: T) => Child[]} children
 */
export function fetched(element, path, key, children) {
    let [seen, shown] = ["", ""];
    return follow(element, async () => {
        const now = JSON.stringify(key());
        if (now === seen) return;
        seen = now;
        await Promise.resolve(); // until it is on the page
        const isWanted = () => element.isConnected && seen === now;
        const text = await load(path, (response) => response.text(), isWanted);
        if (text === undefined || text === shown || !isWanted()) return;
        shown = text;
        element.replaceChildren(...children(JSON.parse(text)));
    });
}

/** @type {(element: Element, name: string, value: boolean) => void} */
export function mark(element, name, value) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** @type {(face: Child, act: () => void, isOn?: () => boolean) => HTMLButtonElement} */
export function button(face, act, isOn) {
    const element = make("button", { onclick: () => act() }, face);
    return isOn ? follow(element, () => mark(element, "aria-pressed", isOn())) : element;
}

/** @type {(face: string, act: () => void, isOn: () => boolean) => HTMLButtonElement} */
export const tick = (face, act, isOn) => Object.assign(button(face, act, isOn), { className: "tick" });

/** @type {(name: string, ...children: Child[]) => HTMLElement} */
export function section(name, ...children) {
    const heading = make("h2", {}, name);
    return make("section", { ariaLabel: name }, heading, ...children);
}

/** @type {(name: string, choices: Choice[], read: () => unknown, write: (id: Choice["id"]) => void) => HTMLElement} */
export function chooser(name, choices, read, write) {
    const list = make("select");
    list.append(...choices.map((choice) => make("option", {}, choice.name)));
    list.onchange = () => write(choices[list.selectedIndex].id);
    follow(list, () => {
        const index = choices.findIndex((choice) => choice.id === read());
        if (list.selectedIndex !== index) list.selectedIndex = index;
    });
    return make("label", { className: "field" }, name, list);
}
