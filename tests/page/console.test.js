// A console with no screen, from its first start. Each test goes on from the one before.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, afterEach, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import {
    demoSet,
    endAll,
    env,
    eventually,
    home,
    launch,
    openTablet,
    program,
    run,
    startApp,
    startBrowser,
    startNetwork,
} from "./rig.js";

const browser = await startBrowser();
const oddName = `<img src=x onerror=alert(1)>"&amp;`;
let app, left, right, network;

const button = (page, name) => page.getByRole("button", { name, exact: true });
const turnTo = (page, name) =>
    page.getByRole("navigation", { name: "Views" }).getByRole("button", { name }).tap();
const stop = (page, place) =>
    page
        .locator("section", { has: page.locator(".stop") })
        .nth(1)
        .locator(".stop")
        .nth(place);
const isLit = async (part) => (await part.getAttribute("aria-pressed")) === "true";
const lights = (part, lit = true) =>
    eventually(`${part} to be lit: ${lit}`, async () => (await isLit(part)) === lit);
const showsFrame = (page, text) => page.locator(".display span").first().filter({ hasText: text }).waitFor();
const linked = (page, state = "hidden") => page.locator("#link").waitFor({ state });
const logs = (line) => eventually(line, () => app.log.includes(line));

/** Of JACK's output, with the A above middle C held on the first manual. */
function levelDb() {
    fs.writeFileSync(env.PALLET_KEYBOARD + 1, Buffer.from([0x90, 69, 100]), { flag: "r+" });
    if (spawnSync("jack_rec", ["-f", "take.wav", "-d", "1", "Pallet:out_1"], { env, cwd: home }).status !== 0)
        return NaN;
    const rms = run("sh", "-c", "sox take.wav -n stat 2>&1").match(/RMS +amplitude: +(\S+)/)[1];
    return 20 * Math.log10(Number(rms));
}

afterEach(() =>
    assert.deepEqual(
        [left, right].flatMap((page) => page?.faults ?? []),
        [],
    ),
);
after(endAll);

test("it runs with no display and no audio device, and takes devices as they appear", async () => {
    const organs = path.join(home, "organs");
    fs.mkdirSync(organs);
    fs.symlinkSync(demoSet, path.join(organs, "demo.orgue"));
    assert.match(run(program, "--organs", organs, "--remote", "show"), /The remote is off/);
    app = await startApp("--listen", "127.0.0.1:0");
    await logs("There is no audio device");
    await logs("Ready to play");
    launch("jackd", ["-n", env.JACK_DEFAULT_SERVER, "-r", "-d", "dummy", "-r", "48000", "-p", "1024"]);
    run("mkfifo", "keyboard1");
    await logs("Audio: JACK");
    await logs("MIDI input connected");
});

test("a tablet pairs only by the token, and opens the demo set", async () => {
    left = await openTablet(browser, app.link.replace(/#.*/, "#wrong"));
    await left.getByText("This tablet is not paired").waitFor();
    await left.goto(app.link);
    await turnTo(left, "Organs");
    await left
        .getByRole("button", { name: /GrandOrgue demo/ })
        .first()
        .tap();
    await logs("Ready to play: GrandOrgue demo");
    await left.getByRole("heading", { name: /GrandOrgue demo/ }).waitFor();
});

test("a stop that is drawn on one tablet is heard, and lit on another", async () => {
    network = await startNetwork(app.link);
    right = await openTablet(browser, network.link, [390, 844]);
    await turnTo(left, "Stops");
    await button(left, "Cancel").tap();
    await eventually("silence", () => levelDb() < -70);
    await stop(left, 1).tap();
    await lights(stop(right, 1));
    await eventually("the stop to be heard", () => levelDb() > -55);
});

test("two fingers move two stops at once", async () => {
    const boxes = await Promise.all([2, 3].map((place) => stop(left, place).boundingBox()));
    const touchPoints = boxes.map(({ x, y }, id) => ({ x: x + 20, y: y + 20, id }));
    const screen = await left.context().newCDPSession(left);
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    for (const place of [2, 3]) await lights(stop(right, place));
});

test("both step through the same frames, and a name stays text", async () => {
    for (const name of ["Set", "Next", "Cancel"]) await button(left, name).tap();
    await lights(stop(right, 1), false);
    for (const name of ["Set", "Next"]) await button(right, name).tap();
    await showsFrame(left, "002 Stored");
    await turnTo(left, "Stepper");
    await button(left, "Edit").nth(1).tap();
    await left.getByRole("textbox").fill(oddName);
    await button(left, "Rename").tap();
    await left.keyboard.press("PageUp");
    await showsFrame(right, "001 " + oddName);
    await lights(stop(right, 1));
    assert.equal(await right.locator("img").count(), 0);
});

test("a stalled link is shown, takes no press, and delivers none late", async () => {
    network.stall(true);
    await button(right, "Next").tap();
    await linked(right, "visible");
    await button(right, "Next").tap({ force: true });
    await right.keyboard.press("PageDown");
    await pause(1000);
    network.stall(false);
    await linked(right);
    await pause(500);
    await showsFrame(left, "001");
    await button(right, "Next").tap();
    await showsFrame(left, "002");
});

test("a stop on the set's own panel is worked and painted", async () => {
    await turnTo(left, "Panels");
    const knob = left.getByRole("button", { name: /Prestant/ });
    const picture = () => left.locator("canvas").evaluate((canvas) => canvas.toDataURL());
    await lights(knob, false);
    await eventually("the panel's painting", async () => (await picture()).length > 50_000);
    const before = await picture();
    await knob.tap();
    await lights(right.getByRole("button", { name: /Prestant/ }));
    await eventually("the knob's painting", async () => (await picture()) !== before);
});

test("scrolling moves no slider, and neither a slider nor Panic is lost beside other input", async () => {
    const screen = await right.context().newCDPSession(right);
    const touch = (type, ...touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    const slider = (page, name) => page.getByRole("slider", { name });
    const swipe = async (part, rightward, down) => {
        const { x, y } = await part.boundingBox();
        for (let step = 0; step <= 10; ++step)
            await touch(step ? "touchMove" : "touchStart", {
                x: x + 20 + (step * rightward) / 10,
                y: y + 20 + (step * down) / 10,
            });
        await touch("touchEnd");
    };
    await turnTo(right, "Settings");
    await swipe(slider(right, "Pitch of A"), 30, -120);
    await swipe(slider(right, "Crescendo"), 80, 0);
    await eventually(
        "the crescendo",
        async () => (await slider(left, "Crescendo").getAttribute("aria-valuenow")) > 0.1,
    );
    assert.equal(await slider(right, "Pitch of A").getAttribute("aria-valuenow"), "440");
    await right.keyboard.press("ArrowLeft");
    await showsFrame(left, "001");
    await right.keyboard.press("ArrowRight");
    await showsFrame(left, "002");
    const points = await Promise.all(
        [slider(right, "Crescendo"), button(right, "Panic")].map((part) => part.boundingBox()),
    );
    const sent = right.waitForRequest(/panic$/);
    await touch("touchStart", ...points.map(({ x, y }, id) => ({ x: x + 20, y: y + 20, id })));
    await Promise.all([sent, touch("touchEnd")]);
    await turnTo(right, "Stops");
});

test("an added coupler joins the stops, a keyboard is transferred, and a temperament is opened", async () => {
    const sign = (text) => right.locator(".tuning").filter({ hasText: text }).waitFor();
    await turnTo(left, "Couplers");
    const choose = button(left, "Choose which couplers appear among the stops");
    await choose.tap();
    const tick = left.getByRole("button", { name: /^Show .* 4'$/ }).first();
    const name = (await tick.getAttribute("aria-label")).replace("Show ", "");
    await tick.tap();
    await choose.tap();
    await button(right, name).scrollIntoViewIfNeeded();
    await pause(300); // or the tap would only halt the list
    await button(right, name).tap();
    await lights(button(left, name));
    await button(left, name).tap();
    await lights(button(right, name), false);

    const next = left.locator("main section").first().getByRole("button").last();
    await next.tap();
    await sign(" plays ");
    await next.tap();

    await turnTo(left, "Settings");
    const pitches = Array.from({ length: 11 }, (_, step) => `${100 * step + 95}.0\r\n`).join("");
    const buffer = Buffer.from(`\ufeffMine\r\n12\r\n${pitches}2/1\r\n`, "utf16le");
    await left
        .locator("input[type=file]")
        .setInputFiles({ name: "mine.scl", mimeType: "text/plain", buffer });
    await sign(/^Own temperament$/);
});

test("every view fits a phone and a tablet either way up, with room for a finger", async () => {
    const misfits = (parts) =>
        parts
            .filter((part) => part.checkVisibility() && !part.closest("nav"))
            .filter((part) => {
                const { left, right, width, height } = part.getBoundingClientRect();
                return left < 0 || right > innerWidth || Math.min(width, height) < 44;
            })
            .map((part) => part.textContent);
    for (const [width, height] of [
        [360, 740],
        [740, 360],
        [820, 1180],
        [1180, 820],
    ]) {
        await left.setViewportSize({ width, height });
        for (const name of [
            "Panels",
            "Couplers",
            "Pistons",
            "Stepper",
            "Organs",
            "Songs",
            "Settings",
            "Set-up",
            "Stops",
        ]) {
            await turnTo(left, name);
            await left.locator("main :is(button, canvas)").first().waitFor();
            await pause(150);
            assert.deepEqual(
                await left.locator("button:not(.handle), .slider, select").evaluateAll(misfits),
                [],
                `${name} at ${width}`,
            );
            if (process.env.PALLET_SHOTS)
                await left.screenshot({ path: path.join(process.env.PALLET_SHOTS, `${name}-${width}.png`) });
        }
    }
});

test("the pages, their views and what was stored outlast a pulled plug", async () => {
    await button(left, "Choose what this tablet shows").tap();
    await left.getByRole("dialog").getByRole("button").first().tap();
    await button(left, "Close").tap();
    const sections = (page) => page.locator("main section").count();
    assert.equal(await sections(left), (await sections(right)) - 1);
    const stored = () => run("sh", "-c", "cat .config/pallet/session.json .config/pallet/organs/*.json");
    await eventually("the disk", () => /"frame": 2/.test(stored()) && stored().includes("onerror"));
    const { link } = app;
    app.kill("SIGKILL");
    await Promise.all([app.ended, linked(left, "visible"), linked(right, "visible")]);
    app = await startApp("--listen", new URL(link).host);
    assert.equal(app.link, link);
    await logs("Ready to play: GrandOrgue demo");
    await Promise.all([linked(left), linked(right), showsFrame(right, "002")]);
    await button(right, "Previous").tap();
    await showsFrame(left, "001 " + oddName);
    await eventually("the frame to be heard", () => levelDb() > -55);
    await left.reload();
    await linked(left);
    assert.equal(await sections(left), (await sections(right)) - 1);
});

test("a new token unpairs the tablets, and a signal ends the app cleanly", async () => {
    run(program, "--remote", "renew");
    await left.getByText("This tablet is not paired").waitFor();
    app.kill("SIGTERM");
    assert.deepEqual(await app.ended, [0, null]);
    assert.match(app.log, /everything is saved/);
});
