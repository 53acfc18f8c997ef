// The set's own panels. Each is a canvas, under clear buttons that take the fingers.
import { box, button, fetched, follow, make, mark, rebuilt, refresh } from "./dom.js";
import { send, state } from "./link.js";
import { recall, remember } from "./memory.js";
import { paintElement } from "./painter.js";
import { arrivals, imageOf } from "./pictures.js";
import { learnable, onHold, onPress, slide } from "./touch.js";

/** @type {(panel: Panel, number: number, index: number) => HTMLElement} */
function handle(panel, number, index) {
    const { name, part, touch, isRound, takes } = panel.elements[index];
    const [x, y, width, height] = touch;
    const path = `panels/${number + 1}/elements/${index + 1}`;
    const element = make(takes === "position" ? "div" : "button", { className: "handle", ariaLabel: name });
    Object.assign(element.style, {
        left: `${(100 * x) / panel.width}%`,
        top: `${(100 * y) / panel.height}%`,
        width: `${(100 * width) / panel.width}%`,
        height: `${(100 * height) / panel.height}%`,
        borderRadius: isRound ? "50%" : "0",
        zIndex: panel.elements.length - index, // the earliest takes a touch
    });
    learnable(element, part);
    if (takes === "press") onPress(element, () => send(path));
    if (takes === "hold") onHold(element, (held) => send(path, { held }));
    const look = () => Number(state.looks[number][index]);
    if (takes === "position") {
        const drawn = () => look() / Math.max(1, panel.elements[index].pictures.length - 1);
        const read = () => state.shoes.find((shoe) => shoe.id === part)?.position ?? drawn();
        const range = { low: 0, high: 1, step: 0.01, upright: width <= 2 * height };
        slide(element, range, read, (position) => send(path, { position }));
    } else if (takes !== "nothing") {
        const place = state.drawstops.findIndex((stop) => stop.part === part);
        follow(element, () => {
            mark(element, "aria-pressed", look() > 0);
            element.classList.toggle("added", Boolean(state.drawstops[place]?.added));
        });
    }
    return element;
}

/** @type {(panel: Panel, number: number) => HTMLElement} */
function board(panel, number) {
    const canvas = make("canvas");
    const { edition } = state;
    /** @type {(picture: number) => ImageBitmap | undefined} */
    const image = (picture) => imageOf(picture, panel.pictures[picture]);
    const silent = () => state.drawstops.filter((stop) => !stop.ready).map((stop) => stop.part);
    let [isDue, seen] = [false, ""];
    const paint = () => {
        isDue = false;
        const pen = canvas.getContext("2d");
        if (!pen || !canvas.isConnected || edition !== state.edition) return;
        const scale = Math.min(canvas.clientWidth * devicePixelRatio, 4096) / panel.width;
        Object.assign(canvas, { width: scale * panel.width, height: scale * panel.height });
        pen.scale(scale, scale);
        pen.imageSmoothingQuality = "high";
        const faint = new Set(silent());
        panel.elements.forEach((element, index) => {
            pen.globalAlpha = element.faint || faint.has(element.part) ? 0.35 : 1;
            paintElement(pen, panel, element, state.looks[number][index], image);
        });
        // The other pictures come after those in sight, so a stop does not flicker when it is first drawn.
        for (const element of panel.elements) element.pictures.forEach(image);
    };
    const repaint = () => {
        if (!isDue) requestAnimationFrame(paint);
        isDue = true;
    };
    arrivals.onPicture = repaint;
    new ResizeObserver(repaint).observe(canvas);
    const handles = panel.elements.flatMap(({ part, takes }, index) =>
        part || takes !== "nothing" ? [handle(panel, number, index)] : [],
    );
    const element = box("board", canvas, ...handles);
    const sides = panel.elements
        .filter(({ takes }) => takes === "press")
        .map(({ touch }) => Math.min(touch[2], touch[3]));
    const usualSide = sides.sort((a, b) => a - b)[sides.length >> 1] || 64;
    element.style.setProperty("--enlarged", `${Math.min(8000, (48 * panel.width) / usualSide)}px`);
    element.style.setProperty("--shape", String(panel.width / panel.height));
    return follow(element, () => {
        const now = JSON.stringify([state.looks[number], silent()]);
        if (now !== seen) repaint();
        seen = now;
    });
}

export function panelsView() {
    const { panels, id } = state.organ;
    let chosen = Math.min(recall("panel-" + id, 0), panels.length - 1);
    let isEnlarged = recall("enlarged", false);
    /** @type {(name: string, number: number) => HTMLElement} */
    const tab = (name, number) => {
        const choose = () => {
            remember("panel-" + id, (chosen = number));
            refresh();
        };
        return button(name || `Panel ${number + 1}`, choose, () => chosen === number);
    };
    const enlarge = () => {
        remember("enlarged", (isEnlarged = !isEnlarged));
        refresh();
    };
    /** @type {(number: number) => HTMLElement} */
    const sheet = (number) =>
        fetched(
            box("panel"),
            `panels/${number + 1}`,
            () => 0,
            (/** @type {Panel} */ panel) => [board(panel, number)],
        );
    const shown = rebuilt(
        box(""),
        () => chosen,
        () => [sheet(chosen)],
    );
    return [
        make(
            "nav",
            { ariaLabel: "Panels" },
            button("Enlarge", enlarge, () => isEnlarged),
            ...panels.map(tab),
        ),
        follow(shown, () => (shown.className = isEnlarged ? "fills enlarged" : "fills still")),
    ];
}
