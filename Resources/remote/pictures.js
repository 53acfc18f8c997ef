// Fetches a set's pictures as they are first needed, and keeps them while its organ is open.
import { load, state } from "./link.js";

const mostAtOnce = 2; // a browser has six connections, and presses must find one free
let edition = "";
let fetching = 0;
/** @type {Map<number, ImageBitmap | undefined>} */
let images = new Map();
/** @type {(() => Promise<void>)[]} */
let waiting = [];

export const arrivals = { onPicture() {} };

/** @type {(path: string, isWanted: () => boolean) => Promise<ImageBitmap | undefined>} */
async function fetchImage(path, isWanted) {
    const blob = await load(path, (response) => response.blob(), isWanted);
    return blob && createImageBitmap(blob, { colorSpaceConversion: "none" }).catch(() => undefined);
}

/** @type {(image: ImageBitmap) => ImageData | undefined} */
function pixelsOf(image) {
    const { width, height } = image;
    const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
    pen?.drawImage(image, 0, 0);
    return pen?.getImageData(0, 0, width, height);
}

/** @type {(image: ImageBitmap, mask: ImageBitmap) => Promise<ImageBitmap>} clear where the mask is white */
async function masked(image, mask) {
    const [pixels, cover] = [pixelsOf(image), pixelsOf(mask)?.data];
    if (!pixels || !cover) return image;
    for (let at = 0; at < cover.length; at += 4)
        if ((cover[at] & cover[at + 1] & cover[at + 2]) === 255) pixels.data[at + 3] = 0;
    return createImageBitmap(pixels);
}

async function work() {
    if (fetching >= mostAtOnce) return;
    ++fetching;
    for (let job; (job = waiting.shift());) await job();
    --fetching;
}

/** @type {(index: number, picture: Picture | undefined) => ImageBitmap | undefined} nothing until it has come */
export function imageOf(index, picture) {
    if (edition !== state.edition) [edition, images, waiting] = [state.edition, new Map(), []];
    if (!picture?.hasFile || images.has(index)) return images.get(index);
    const [own, shelf] = [edition, images.set(index, undefined)];
    const isWanted = () => state.edition === own;
    waiting.push(async () => {
        const image = await fetchImage("pictures/" + index, isWanted);
        const mask = picture.hasMask && (await fetchImage(`pictures/${index}/mask`, isWanted));
        shelf.set(index, image && mask ? await masked(image, mask) : image);
        arrivals.onPicture();
    });
    work();
    return undefined;
}
