// What the page reads of the interface. openapi.json describes each field.

interface Drawstop {
    slot: number;
    label: string;
    face: string;
    kind: string;
    part: string;
    springsBack: boolean;
    ready: boolean;
    added: boolean;
    drawn: boolean;
}

interface Coupler {
    id: string;
    name: string;
    face: string;
}

interface Frame {
    number: number;
    name: string;
    stored: boolean;
}

interface State {
    edition: string;
    organ: {
        name: string;
        id: string;
        divisions: { name: string; drawstops: number[]; pistons: string[] }[];
        generals: string[];
        bankedGenerals: string[];
        bankedDivisionals: { name: string; pistons: string[] }[];
        mixerPistons: string[];
        keyboards: {
            name: string;
            transfers: string[];
            divisions: { name: string; couplers: Coupler[] }[];
        }[];
        panels: string[];
    };
    drawstops: Drawstop[];
    buttons: Record<
        string,
        { name: string; face: string; lit: boolean; empty: boolean; pressedLast: boolean }
    >;
    shoes: { id: string; name: string; isPedal: boolean; position: number }[];
    couplers: { drawn: string[]; shown: string[] };
    stepper: {
        frame: Frame;
        next: Frame;
        bank: string;
        crescendoStep: number;
        aboutCrescendo: string;
        aboutStoring: string;
        revision: number;
    };
    looks: (number | string)[][];
    prompt: { text: string; isFault: boolean; answers: string[] };
    load: { phase: string; id: string; fraction: number };
    library: { revision: number; isLooking: boolean };
    song: {
        id: string;
        title: string;
        playing: boolean;
        seconds: number;
        lengthSeconds: number;
        tempo: number;
    };
    recording: { on: boolean; seconds: number };
    settings: Record<string, number | string | boolean>;
    unusual: string[];
    unusualTuning: string[];
    setUp: {
        question: string;
        canGoBack: boolean;
        parts: { name: string; works: string; source: string; isAsked: boolean }[];
    };
    devices: {
        audioChoices: string[];
        audio: string;
        blockChoices: number[];
        blockFrames: number;
        midiInputs: string[];
        hasTwins: boolean;
    };
}

interface PatchStep {
    op: "add" | "remove" | "replace";
    path: string;
    value?: unknown;
}

interface ListedFrame extends Frame {
    draws: { division: string; stops: string }[];
}

interface ListedOrgan {
    id: string;
    name: string;
    builder: string;
    size: string;
    fault: string;
}

interface Choice {
    id: string | number;
    name: string;
}

interface Setting {
    id: string;
    name: string;
    group: string;
    knob?: string;
    asTick?: boolean;
    choices?: Choice[];
    range?: { low: number; high: number; step: number; usual: number; unit: string; unitsInOne: number };
}

interface MenuLine {
    label: string;
    ticked: boolean;
    enabled: boolean;
    items: MenuLine[];
}

type Area = [x: number, y: number, width: number, height: number];

interface Caption {
    text: string;
    font: string;
    area: Area;
    breakWidth: number;
    emPixels: number;
    colour: number;
    across: number;
    down: number;
    bold: boolean;
    italic: boolean;
}

interface PanelElement {
    name: string;
    part: string;
    area: Area;
    touch: Area;
    isRound: boolean;
    pictures: number[];
    tile: [number, number];
    faint: boolean;
    takes: "nothing" | "press" | "hold" | "position";
    caption?: Caption;
    keys?: { area: Area; picture: number }[];
}

interface Picture {
    hasFile: boolean;
    hasMask: boolean;
    meant: boolean;
    stock: string;
    state: number;
    colour: number;
}

interface Panel {
    width: number;
    height: number;
    elements: PanelElement[];
    pictures: Record<string, Picture>;
}
