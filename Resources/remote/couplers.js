// Which division each keyboard plays, and the couplers that Pallet adds.
import { box, button, follow, make, mark, rebuilt, refresh, section } from "./dom.js";
import { send, state } from "./link.js";
import { rail } from "./parts.js";
import { learnable, onPress } from "./touch.js";

let isChoosingShown = false;

/** @type {(coupler: Coupler, face: string, field: "drawn" | "shown") => HTMLElement} */
function couplerButton({ id, name }, face, field) {
    const isOn = () => state.couplers[field].includes(id);
    const className = field === "drawn" ? "stop coupler" : "tick";
    const element = make("button", { className, ariaLabel: field === "drawn" ? name : "Show " + name }, face);
    onPress(element, () => send("couplers/" + id, { [field]: !isOn() }));
    learnable(element, id);
    return follow(element, () => mark(element, "aria-pressed", isOn()));
}

/** Those that stand among the stops. */
export const shownCouplers = () =>
    state.organ.keyboards
        .flatMap(({ divisions }) => divisions.flatMap(({ couplers }) => couplers))
        .filter(({ id }) => state.couplers.shown.includes(id))
        .map((coupler) => couplerButton(coupler, coupler.name, "drawn"));

export function couplersView() {
    const { keyboards } = state.organ;
    const transfers = keyboards
        .filter((each) => each.transfers.length > 0)
        .map((each) => section(`The ${each.name} keyboard plays`, rail(each.transfers)));
    const toggleChoosing = () => {
        isChoosingShown = !isChoosingShown;
        refresh();
    };
    /** @type {(division: { name: string, couplers: Coupler[] }) => HTMLElement[]} */
    const row = ({ name, couplers }) => [
        make("span", { className: "quiet" }, name),
        box(
            "couplers",
            ...couplers.map((each) => couplerButton(each, each.face, isChoosingShown ? "shown" : "drawn")),
        ),
    ];
    const couplers = () =>
        keyboards.map(({ name, divisions }) =>
            section("Added couplers of " + name, ...divisions.flatMap(row)),
        );
    return [
        ...transfers,
        button("Choose which couplers appear among the stops", toggleChoosing, () => isChoosingShown),
        rebuilt(box("lines"), () => isChoosingShown, couplers),
    ];
}
