// From a press on one page to the stop lit on another, and how much a page fetches.
import { setTimeout as pause } from "node:timers/promises";
import { demoSet, endAll, eventually, openTablet, startApp, startBrowser } from "./rig.js";

const presses = 300;
try {
    const app = await startApp("--listen", "127.0.0.1:0", process.argv[2] ?? demoSet);
    await eventually(
        "the set",
        () => /Opening[^]*Ready to play/.test(app.log) || app.log.includes("Ready to play: Grand"),
    );
    const browser = await startBrowser();
    const [pressed, watched] = [await openTablet(browser, app.link), await openTablet(browser, app.link)];
    const stop = (page) => page.locator(".stop").first();
    await stop(pressed).evaluate((part) => {
        window.times = [];
        part.addEventListener("pointerup", (event) =>
            window.times.push(performance.timeOrigin + event.timeStamp),
        );
    });
    await stop(watched).evaluate((part) => {
        window.times = [];
        // The task after the next frame's callbacks is the first to follow its painting.
        const note = () =>
            requestAnimationFrame(() =>
                setTimeout(() => window.times.push(performance.timeOrigin + performance.now())),
            );
        new MutationObserver(note).observe(part, { attributeFilter: ["aria-pressed"] });
    });
    const { x, y } = await stop(pressed).boundingBox();
    for (let press = 0; press < presses; ++press) {
        await pressed.touchscreen.tap(x + 20, y + 20);
        await pause(150 + (press % 17));
    }
    const [from, to] = await Promise.all([pressed, watched].map((page) => page.evaluate(() => window.times)));
    if (from.length !== presses || to.length !== presses)
        throw new Error(`${from.length} presses, and ${to.length} seen`);
    const ms = to.map((time, press) => time - from[press]).sort((a, b) => a - b);
    for (const percent of [50, 95])
        console.log(
            `Remote: from a press to the stop painted on another page, ${percent}th percentile: ${ms[(presses * percent) / 100].toFixed(0)} ms`,
        );
    const bytes = await watched.evaluate(() =>
        performance
            .getEntries()
            .reduce((sum, entry) => sum + (entry.name.includes("/api/") ? 0 : (entry.transferSize ?? 0)), 0),
    );
    console.log(`Remote: the page, with its headers: ${(bytes / 1000).toFixed(0)} kB`);
} finally {
    await endAll();
}
