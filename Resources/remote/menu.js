// The menus for MIDI learn. The organ makes them, and the page only shows them.
import { box, button, make, mark, refresh } from "./dom.js";
import { load, send } from "./link.js";

export const learning = { isChoosing: false };

const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("menu"));

export function closeMenu() {
    dialog.close();
    dialog.replaceChildren();
}

/** @type {(title: string, lines: HTMLElement[]) => void} */
export function showDialog(title, lines) {
    dialog.replaceChildren(make("h2", {}, title), box("lines", ...lines), button("Close", closeMenu));
    if (!dialog.open) dialog.showModal();
}

/** @type {(id: string, title: string, lines: MenuLine[], above: string[]) => void} */
function showLines(id, title, lines, above) {
    /** @type {(line: MenuLine) => HTMLElement} */
    const show = (line) => {
        const labels = [...above, line.label];
        const element = button(line.label + (line.items.length > 0 ? " ›" : ""), () => {
            if (line.items.length > 0) return showLines(id, line.label, line.items, labels);
            send("menus/" + id, { labels });
            learning.isChoosing = false;
            closeMenu();
            refresh();
        });
        if (line.ticked) mark(element, "aria-pressed", true);
        element.disabled = !line.enabled;
        return element;
    };
    showDialog(title, lines.map(show));
}

/** @type {(id: string, title: string) => Promise<void>} */
export async function openMenu(id, title) {
    const untilMs = performance.now() + 2000;
    const isWanted = () => performance.now() < untilMs;
    const lines = await load("menus/" + id, (response) => response.json(), isWanted);
    if (lines) showLines(id, title, lines, []);
}
