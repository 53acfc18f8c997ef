// The stops by division, and the pistons and shoes.
import { shownCouplers } from "./couplers.js";
import { box, button, rebuilt, refresh, section, tick, words } from "./dom.js";
import { state } from "./link.js";
import { recall, remember } from "./memory.js";
import { showDialog } from "./menu.js";
import { drawstop, piston, rail, shoe } from "./parts.js";

/** @type {(isPedal: boolean) => HTMLElement} */
function shoes(isPedal) {
    const ids = () =>
        state.shoes.filter((each) => each.isPedal === isPedal && each.id !== "crescendo").map(({ id }) => id);
    return rebuilt(box("sliders"), ids, () => ids().map(shoe));
}

export function stopsView() {
    const { divisions, generals, id } = state.organ;
    const key = "hidden-" + id;
    let hidden = recall(key, /** @type {string[]} */ ([]));
    /** @type {[string, () => HTMLElement[]][]} */
    const parts = divisions.map(({ name, drawstops, pistons }) => [
        name,
        () => [box("stops", ...drawstops.map(drawstop)), rail(pistons)],
    ]);
    if (state.couplers.shown.length > 0)
        parts.push(["Added couplers", () => [box("stops", ...shownCouplers())]]);
    if (generals.length > 0) parts.push(["Generals", () => [rail(generals)]]);
    if (state.shoes.some((each) => each.isPedal && each.id !== "crescendo"))
        parts.push(["Swell pedals", () => [shoes(true)]]);
    for (const [place, part] of parts.entries())
        while (parts.slice(0, place).some(([name]) => name === part[0])) part[0] += "′";

    /** @type {(name: string) => HTMLElement} */
    const offer = (name) => {
        const toggle = () => {
            hidden = hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name];
            remember(key, hidden);
            refresh();
        };
        return tick(name, toggle, () => !hidden.includes(name));
    };
    const ticks = () => parts.map(([name]) => offer(name));
    const shown = () =>
        parts.filter(([name]) => !hidden.includes(name)).map(([name, inside]) => section(name, ...inside()));
    return [
        rebuilt(box("jamb"), () => hidden, shown),
        button("Choose what this tablet shows", () => showDialog("This tablet shows", ticks())),
    ];
}

export function pistonsView() {
    const { divisions, generals, bankedGenerals, bankedDivisionals, mixerPistons } = state.organ;
    const bank = words(() => "Bank " + state.stepper.bank);
    const banks = box("rail", piston("previous-bank", "‹"), bank, piston("next-bank", "›"));
    const hasMixer = mixerPistons.length > 0 || state.shoes.some((each) => !each.isPedal);
    return [
        section("Generals", rail(generals), banks, rail(bankedGenerals)),
        ...divisions
            .filter((each) => each.pistons.length > 0)
            .map((each) => section(each.name, rail(each.pistons))),
        section("Swell pedals", shoes(true)),
        ...(hasMixer ? [section("Levels", shoes(false), rail(mixerPistons))] : []),
        ...bankedDivisionals.map(({ name, pistons }) => section(name + ", banked", rail(pistons))),
        section(
            "Crescendo",
            rail(["crescendo-a", "crescendo-b", "crescendo-c", "crescendo-d", "adds"]),
            box(
                "rail",
                piston("previous-step"),
                piston(
                    "current-step",
                    words(() => "Step " + state.stepper.crescendoStep),
                ),
                piston("next-step"),
            ),
            words(() => state.stepper.aboutCrescendo, "quiet"),
        ),
        section(
            "What Set stores",
            rail(["regular", "scope", "scoped", "full", "keyboards"]),
            words(() => state.stepper.aboutStoring, "quiet"),
        ),
        section("Changes to what is stored", rail(["undo", "redo"])),
    ];
}
