// The stepper page in Chromium, against the `headform` on the PATH. Set SCREENSHOTS to a folder to keep pictures.
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

let server, browser, address;

before(async () => {
  server = spawn("headform", ["serve", "--port", "0"]);
  [address] = String(await once(server.stdout, "data")).match(/http:\S+/);
  browser = await chromium.launch({ executablePath: String(execSync("command -v chromium")).trim(), args: ["--no-sandbox"] });
});

after(async () => {
  await browser?.close();
  server.kill();
});

async function open(view = {}, options = {}) {
  const page = await browser.newPage(options);
  page.on("pageerror", (error) => assert.fail(error));
  page.on("request", (request) => assert.ok(request.url().startsWith(address), request.url()));
  await page.goto(`${address}#${new URLSearchParams(view)}`);
  await page.waitForSelector("#panels section, #messages:not([hidden])");
  return page;
}

const texts = (page, selector) => page.locator(selector).allTextContents();

test("keys and buttons step, and the redex, the stack and the next rule stand out", async () => {
  const page = await open({ term: "λx.(λy.y) x", with: "projection", and: "head-step" });
  await page.keyboard.press("ArrowRight");
  await page.click("#next");
  assert.deepEqual(await texts(page, ".history .current .stack"), ["car(tp) · cdr(tp)"]);
  assert.deepEqual(await texts(page, ".whole mark"), ["(λy.y) x"]);
  assert.deepEqual(await texts(page, ".figure .current .label"), ["beta"]);
  await page.keyboard.press("ArrowLeft");
  assert.equal(await page.textContent("#position"), "step 1 of 5");
  await page.keyboard.press("End");
  assert.deepEqual(await texts(page, ".outcome"), ["done after 1 β-step: I", "done after 1 β-step: I"]);
});

test("the address reproduces the view", async () => {
  const page = await open();
  await page.selectOption("#example", "Two and two");
  await page.check("#fold");
  await page.waitForFunction(() => document.querySelector(".history")?.textContent.includes("add"));
  await page.click("#next");
  const copy = await open(new URLSearchParams(new URL(page.url()).hash.slice(1)));
  assert.equal(await copy.inputValue("#term"), "add 2 2");
  assert.equal(await copy.innerHTML("#panels"), await page.innerHTML("#panels"));
});

test("every example runs", async () => {
  const page = await open();
  for (const title of (await texts(page, "#example option")).slice(1)) {
    await Promise.all([page.waitForResponse(/api\/trace/), page.selectOption("#example", title)]);
    await page.waitForLoadState("networkidle");
    assert.equal(await page.isHidden("#messages"), true, title);
  }
});

test("an error shows in place, as text", async () => {
  const page = await open();
  await page.fill("#term", "x\n<img src=x>");
  await page.waitForSelector("#messages.bad");
  assert.match(await page.textContent("#messages"), /term:2:1.*<img src=x>/s);
  assert.equal(await page.locator("img").count(), 0);
});

test("a term with no end stops at a limit, and another tab goes on", async () => {
  const [endless, other] = await Promise.all([open({ term: "Omega", with: "fn-secd", step: "99999" }), open({ term: "I I", with: "krivine", step: "9" })]);
  assert.match(await endless.textContent(".outcome"), /^out-of-fuel/);
  assert.match(await other.textContent(".outcome"), /^done/);
});

test("it fits wide and narrow screens, light and dark", async () => {
  const papers = new Set();
  for (const [width, colorScheme] of [[1280, "light"], [1280, "dark"], [360, "light"], [360, "dark"]]) {
    const view = { term: "λx.(λy.y) x", with: "projection", and: "projection-step", step: "2" };
    const page = await open(view, { viewport: { width, height: 760 }, colorScheme });
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    papers.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${width}-${colorScheme}.png`, fullPage: true });
  }
  assert.equal(papers.size, 2);
});
