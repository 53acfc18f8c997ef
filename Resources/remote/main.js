// The frame around the views, and which of them this tablet shows.
import { couplersView } from "./couplers.js";
import { box, button, follow, make, rebuilt, refresh, words } from "./dom.js";
import { stepperView, strip } from "./frames.js";
import { pistonsView, stopsView } from "./jamb.js";
import { organsView, songsView } from "./library.js";
import { listeners, send, state, stayLinked } from "./link.js";
import { recall, remember } from "./memory.js";
import { closeMenu, learning } from "./menu.js";
import { panelsView } from "./panel.js";
import { settingsView, setUpView } from "./settings.js";
import { learnable } from "./touch.js";

const [whole, linkSign, refusalSign] = ["console", "link", "refusal"].map(
    (id) => /** @type {HTMLElement} */ (document.getElementById(id)),
);
let view = recall("view", "Stops");
let edition = "";
let refusalTimer = 0;

/** @type {(name: string) => void} */
function turnTo(name) {
    remember("view", (view = name));
    refresh();
}

function prompt() {
    const bar = follow(make("progress"), (element) => {
        element.hidden = state.load.phase !== "loading";
        element.value = state.load.fraction;
    });
    const answers = () =>
        state.prompt.answers.map((answer) => button(answer, () => send("prompt", { answer })));
    const text = box(
        "entry",
        words(() => state.prompt.text),
        bar,
    );
    const line = box(
        "prompt",
        text,
        rebuilt(box("row"), () => state.prompt.answers, answers),
    );
    line.role = "status";
    return follow(line, () => {
        line.hidden = !state.prompt.text;
        line.classList.toggle("fault", state.prompt.isFault);
    });
}

function frame() {
    /** @type {Record<string, () => HTMLElement[]>} */
    const views = {
        Stops: stopsView,
        ...(state.organ.panels.length > 0 && { Panels: panelsView }),
        Pistons: pistonsView,
        Couplers: couplersView,
        Stepper: stepperView,
        Organs: organsView,
        Songs: songsView,
        Settings: settingsView,
        "Set-up": setUpView,
    };
    const shown = () => (Object.hasOwn(views, view) ? view : "Stops");
    const tabs = Object.keys(views).map((name) =>
        button(
            name,
            () => turnTo(name),
            () => shown() === name,
        ),
    );
    const toggleLearning = () => {
        learning.isChoosing = !learning.isChoosing;
        refresh();
    };
    const tuning = follow(
        button(
            words(() => state.unusual.join(", ")),
            () => turnTo(state.unusual.length > state.unusualTuning.length ? "Couplers" : "Settings"),
        ),
        (sign) => {
            sign.hidden = state.unusual.length === 0;
        },
    );
    const panic = make("button", { onclick: (event) => event.detail === 0 && send("panic") }, "Panic");
    panic.onpointerdown = () => send("panic"); // a second finger makes no click
    panic.ariaLabel = "Panic";
    learnable(panic, "panic");
    tuning.className = "tuning";
    panic.className = "panic";
    const header = make(
        "header",
        {},
        box("title", make("h1", {}, state.organ.name), tuning),
        make("nav", { ariaLabel: "Views" }, ...tabs),
        box(
            "row",
            button("Learn", toggleLearning, () => learning.isChoosing),
            panic,
        ),
    );
    const key = () => [shown(), shown() === "Stops" && state.couplers.shown];
    const main = rebuilt(make("main"), key, () => views[shown()]());
    follow(main, () => whole.classList.toggle("choosing", learning.isChoosing));
    return [header, main, prompt(), strip()];
}

listeners.onChange = () => {
    if (edition === state.edition) return refresh();
    edition = state.edition;
    document.title = state.organ.name + " - Pallet";
    closeMenu();
    whole.replaceChildren(...frame());
};

listeners.onLink = (trouble) => {
    whole.inert = trouble !== "";
    linkSign.hidden = trouble === "";
    if (linkSign.textContent !== trouble) linkSign.textContent = trouble;
    if (trouble) closeMenu();
};

listeners.onRefusal = (cause) => {
    Object.assign(refusalSign, { textContent: cause, hidden: false });
    clearTimeout(refusalTimer);
    refusalTimer = setTimeout(() => (refusalSign.hidden = true), 4000);
};

// A page-turning pedal sends these keys. A slider or a list keeps them only if it was reached by Tab.
let isTabbing = false;
document.addEventListener("pointerdown", () => (isTabbing = false), true);
/** @type {(event: KeyboardEvent) => void} */
function stepByKey(event) {
    isTabbing ||= event.key === "Tab";
    const isNext = /^(PageDown|Arrow(Right|Down))$/.test(event.key);
    if (event.altKey || !(isNext || /^(PageUp|Arrow(Left|Up))$/.test(event.key))) return;
    if (document.activeElement?.matches(isTabbing ? "input, select, [role=slider]" : "input")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) send(isNext ? "buttons/next" : "buttons/previous");
}
document.addEventListener("keydown", stepByKey, true);

stayLinked();
