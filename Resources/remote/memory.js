// What this tablet keeps for itself. A browser may allow nothing to be kept.

const prefix = "pallet-1-"; // with the version of what is stored

/**
 * @template T
 * @param {string} key
 * @param {T} usual
 * @returns {T}
 */
export function recall(key, usual) {
    try {
        const kept = JSON.parse(localStorage.getItem(prefix + key) ?? "");
        return kept?.constructor === usual?.constructor ? kept : usual;
    } catch {
        return usual;
    }
}

/** @type {(key: string, value: unknown) => void} */
export function remember(key, value) {
    try {
        localStorage.setItem(prefix + key, JSON.stringify(value));
    } catch {
        // It then lasts until the page is closed.
    }
}
