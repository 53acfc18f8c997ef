// The built app with no window, and a real Chromium, in a home folder of their own. All of it stays on loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";

export const build = path.resolve(process.env.PALLET_BUILD ?? "../../build");
export const home = fs.mkdtempSync(path.join(os.tmpdir(), "pallet-page-"));
const packages = "/usr/share/GrandOrgue/packages";
export const demoSet =
    process.env.PALLET_DEMO_PACKAGE ??
    path.join(
        packages,
        fs.readdirSync(packages).find((name) => name.startsWith("demo")),
    );
export const program = path.join(build, "Source/Pallet_artefacts/Release/Standalone/Pallet");
export const env = {
    PATH: process.env.PATH,
    HOME: home,
    JACK_NO_AUDIO_RESERVATION: "1",
    JACK_NO_START_SERVER: "1",
    JACK_DEFAULT_SERVER: "pallet-page-test",
    PALLET_KEYBOARD: path.join(home, "keyboard"),
};
const children = [];
const endings = [];

export const run = (command, ...words) =>
    execFileSync(command, words, { env, cwd: home, encoding: "utf8", stdio: "pipe" });

export function launch(command, words, more = {}) {
    const child = spawn(command, words, { env: { ...env, ...more }, cwd: home });
    child.log = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (bytes) => (child.log += bytes));
    child.ended = once(child, "close");
    children.push(child);
    return child;
}

/** For up to a minute, as a busy machine may be slow. */
export async function eventually(what, check) {
    for (const untilMs = Date.now() + 60_000; Date.now() < untilMs; await pause(50)) {
        const found = await check();
        if (found) return found;
    }
    throw new Error(`Waited in vain for ${what}. The latest log:\n${children.at(-1)?.log}`);
}

export async function startApp(...words) {
    const keyboard = path.join(build, "tests/libpallet_keyboard.so");
    const app = launch(
        program,
        ["--headless", ...words],
        fs.existsSync(keyboard) ? { LD_PRELOAD: keyboard } : {},
    );
    app.link = await eventually("the link", () => app.log.match(/^http:\S+$/m)?.[0]);
    return app;
}

export async function startBrowser() {
    const executablePath = process.env.PALLET_CHROMIUM ?? run("sh", "-c", "command -v chromium").trim();
    const args = [
        "--disable-gpu",
        "--disable-quic",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];
    const browser = await chromium.launch({ executablePath, args });
    endings.push(() => browser.close());
    return browser;
}

/** A tablet of its own. What goes wrong in its page, or leaves the app's address, is listed in `faults`. */
export async function openTablet(browser, link, [width, height] = [1180, 820]) {
    const context = await browser.newContext({ viewport: { width, height }, hasTouch: true });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(error.stack));
    page.on(
        "console",
        (line) => /Content Security|Trusted/.test(line.text()) && page.faults.push(line.text()),
    );
    page.on(
        "request",
        (request) => request.url().startsWith(new URL(link).origin) || page.faults.push(request.url()),
    );
    await page.goto(link);
    return page;
}

/** A network between a tablet and the app, which can hold everything back and deliver it later. */
export async function startNetwork(link) {
    const sockets = [];
    let isStalled = false;
    const server = net.createServer((near) => {
        const far = net.connect(Number(new URL(link).port), "127.0.0.1");
        for (const [from, to] of [
            [near, far],
            [far, near],
        ]) {
            from.on("data", (bytes) => to.write(bytes))
                .on("end", () => to.end())
                .on("error", () => to.destroy());
            if (isStalled) from.pause();
            sockets.push(from);
        }
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    endings.push(() => [server.close(), sockets.forEach((socket) => socket.destroy())]);
    return {
        link: link.replace(/:\d+\//, `:${server.address().port}/`),
        stall(wanted) {
            isStalled = wanted;
            for (const socket of sockets) wanted ? socket.pause() : socket.resume();
        },
    };
}

export async function endAll() {
    for (const end of endings.reverse()) await end();
    for (const child of children.reverse()) {
        child.kill();
        await child.ended;
    }
    fs.rmSync(home, { recursive: true });
}
