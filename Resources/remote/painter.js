// Paints a set's own panel on a canvas, with plain stand-ins for the pictures that it lacks.

/** @typedef {CanvasRenderingContext2D} Pen */

/** @type {(colour: number) => string} */
const css = (colour) => "#" + colour.toString(16).padStart(6, "0");

/** @type {(pen: Pen, picture: Picture, area: Area) => void} */
function paintStandIn(pen, { stock, state, colour }, [x, y, width, height]) {
    if (stock === "nothing") return;
    pen.fillStyle = stock === "shoe" ? "#141210" : css(colour);
    pen.strokeStyle = "#30241a";
    pen.lineWidth = stock === "knob" ? 2 : 0.6;
    pen.beginPath();
    const radius = Math.max(0, Math.min(width, height) / 2 - 1.5);
    if (stock === "knob") pen.arc(x + width / 2, y + height / 2, radius, 0, 2 * Math.PI);
    else pen.rect(x, y, width, height);
    pen.fill();
    if (stock === "knob" && state === 0) {
        pen.fillStyle = "#6b4a1458";
        pen.fill();
    }
    if (stock !== "wood") pen.stroke();
    if (stock !== "shoe") return;
    const toe = 0.24 + (0.4 * state) / 15; // it tips away as it opens
    pen.fillStyle = css(colour);
    pen.fillRect(x + 0.17 * width, y + toe * height, 0.66 * width, (0.95 - toe) * height);
}

/** @type {(pen: Pen, image: ImageBitmap, area: Area, tile: [number, number]) => void} */
function paintImage(pen, image, [x, y, width, height], [tileX, tileY]) {
    if (image.width === width && image.height === height && tileX === 0 && tileY === 0)
        return pen.drawImage(image, x, y);
    const pattern = pen.createPattern(image, "repeat");
    pattern?.setTransform(new DOMMatrix().translate(x - tileX, y - tileY));
    pen.fillStyle = pattern ?? "transparent";
    pen.fillRect(x, y, width, height);
}

/**
 * At blanks, as in Pallet's window: a word of one character stays with the next.
 * @type {(pen: Pen, text: string, width: number) => string[]}
 */
function breakLines(pen, text, width) {
    return text.split("\n").flatMap((paragraph) => {
        const lines = [""];
        for (const word of paragraph.match(/(?:\S +)*\S+/g) ?? []) {
            const joined = `${lines.pop()} ${word}`.trim();
            const fits = joined === word || pen.measureText(joined).width <= width;
            lines.push(...(fits ? [joined] : [joined.slice(0, -word.length - 1), word]));
        }
        return lines;
    });
}

/** @type {(pen: Pen, caption: Caption, text: string) => void} */
function paintCaption(pen, { font, area, breakWidth, emPixels, colour, across, down, bold, italic }, text) {
    const family = /times|roman|georgia|garamond|book|palatino/i.test(font) ? "serif" : "sans-serif";
    const name = font.replace(/[^\p{L}\p{N} -]/gu, "") || "Arial";
    pen.font = `${italic ? "italic" : ""} ${bold ? "bold" : ""} ${emPixels}px "${name}", ${family}`;
    pen.fillStyle = css(colour);
    pen.textBaseline = "middle";
    const lines = breakLines(pen, text, breakWidth);
    const [x, y, width, height] = area;
    const pitch = 1.15 * emPixels;
    const top = y + down * (height - pitch * lines.length);
    lines.forEach((line, row) =>
        pen.fillText(line, x + across * (width - pen.measureText(line).width), top + (row + 0.5) * pitch),
    );
}

const plain = {
    text: "",
    font: "",
    emPixels: 10,
    colour: 0,
    across: 0.5,
    down: 0.5,
    bold: false,
    italic: false,
};

/**
 * @param {Pen} pen
 * @param {Panel} panel
 * @param {PanelElement} element
 * @param {number | string} look
 * @param {(picture: number) => ImageBitmap | undefined} imageOf
 */
export function paintElement(pen, panel, element, look, imageOf) {
    /** @type {(index: number, area: Area) => boolean} whether that is what the builder meant */
    const paint = (index, area) => {
        const [picture, image] = [panel.pictures[index], imageOf(index)];
        if (image) paintImage(pen, image, area, element.tile);
        else if (picture) paintStandIn(pen, picture, area);
        return Boolean(image || (picture?.meant && !picture.hasFile));
    };
    for (const key of element.keys ?? []) paint(key.picture, key.area);
    if (element.pictures.length === 0) return;
    const { area, caption, takes, name } = element;
    const isMeant = paint(element.pictures[typeof look === "number" ? look : 0], area);
    const text = typeof look === "string" ? look : caption?.text;
    if (caption && text) paintCaption(pen, caption, text);
    else if (!isMeant && takes === "press")
        paintCaption(pen, { ...plain, area, breakWidth: area[2] - 10 }, name);
}
