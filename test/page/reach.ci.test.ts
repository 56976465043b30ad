// The example page by keyboard, and on a phone.
import { pack, testWith } from "testkit";
import { afterAll, expect } from "vitest";
import { closeBrowser } from "../support/browser.ts";
import { fileOf, openUrl, openWith, raftOf, row, serve, shows } from "./support.ts";

afterAll(closeBrowser);

/** The id of what has the focus, if a ring shows that: one that lies outside the control, or differs from it in colour. */
const ringed = (page) =>
  page.evaluate(() => {
    const { outlineStyle, outlineOffset, outlineColor, backgroundColor } = getComputedStyle(document.activeElement);
    const standsOut = Number.parseFloat(outlineOffset) > 0 || outlineColor !== backgroundColor;
    return outlineStyle !== "none" && standsOut ? document.activeElement.id : "no ring";
  });

testWith("chromium")("a long list is one Tab stop, and the focus is always seen", async () => {
  const archive = raftOf(Array.from({ length: 2000 }, (_, index) => [`${index}.txt`, `text ${index}.`.padEnd(500)]));
  const page = await openWith(fileOf("long.raft", archive));
  const press = async (key) => page.keyboard.press(key).then(() => ringed(page));
  await shows(page, "#summary", "2,000 entries ·");
  await page.focus("#filter");
  expect(await press("Tab")).toBe("entries");
  for (const [key, index] of Object.entries({ End: 1999, ArrowUp: 1998, Home: 0, PageDown: 10, ArrowDown: 11 })) {
    expect(await press(key)).toBe("entries");
    await shows(page, "#preview pre", `text ${index}.`);
    const [list, chosen] = await Promise.all(
      ["#entries", "[aria-selected=true]"].map((one) => page.locator(one).boundingBox()),
    );
    expect(chosen.y >= list.y - 1 && chosen.y + chosen.height <= list.y + list.height + 1, key).toBe(true);
  }
  expect([await press("Tab"), await press("Tab"), await press("Enter")]).toEqual(["save", "close", "entries"]);
  expect([await press("Tab"), await press("Tab")]).toEqual(["format", "download"]);

  const site = await serve("slow.raft", archive);
  site.hold();
  await openUrl(page, site.url);
  await page.locator("#cancel").press("Enter");
  await shows(page, "#notice", "Cancelled");
  expect(await ringed(page)).toBe("entries");
});

testWith("chromium")("on a phone, a name of 230 characters leaves the preview and its buttons in view", async () => {
  const name = "long name ".repeat(23).slice(0, 226);
  const viewport = { width: 360, height: 640 };
  const page = await openWith(
    fileOf(
      `${name}.raft`,
      raftOf([
        [`${name}.txt`, "words"],
        ["b", ""],
      ]),
    ),
    { viewport },
  );
  await page.selectOption("#format", "zip");
  await row(page, ".txt").click();
  await shows(page, "#preview pre", "words");
  await page.click("#save");
  await shows(page, "#status", "Saved");
  const faults = await page.evaluate(() => {
    const isSeen = (one) => {
      const { left, right, top, bottom } = one.getBoundingClientRect();
      return [top + 2, bottom - 2].every((y) => one.contains(document.elementFromPoint((left + right) / 2, y)));
    };
    const all = (selector) => [...document.querySelectorAll(selector)].filter((one) => one.offsetParent);
    return {
      hidden: all("#save, #close, #preview pre, #download")
        .filter((one) => !isSeen(one))
        .map((one) => one.outerHTML),
      small: all("button, select, .button, #lock, #filter")
        .filter((one) => Math.min(one.offsetWidth, one.offsetHeight) < 44)
        .map((one) => one.outerHTML),
    };
  });
  expect(faults).toEqual({ hidden: [], small: [] });

  await page.setInputFiles("#open", fileOf(`${name}.txt`, "words"));
  await shows(page, "#notice", /^\s*Cannot open long name .{1,40}: not a recognised archive/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
});

testWith("chromium")("at 390 px nothing is clipped, and an SVG is an image that runs no script", async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>top.ran = 1</script></svg>';
  const entries = [{ path: `${"very-long".repeat(12)}/<img src=x>\u202egvs.svg`, content: svg }];
  const viewport = { width: 390, height: 700 };
  const page = await openWith(fileOf("a.raft", await pack(entries, { format: "raft" })), { viewport });
  await row(page, "<img src=x>\\u202egvs.svg").click();
  await page.locator("#preview img").waitFor();
  await page.selectOption("#format", "zip");
  const seen = await page.evaluate(() => ({
    width: document.querySelector("#preview img").naturalWidth,
    ran: "ran" in window,
    clipped: [...document.querySelectorAll("html, body *:not(input)")]
      .filter((one) => one.scrollWidth > one.clientWidth + 1 || one.getBoundingClientRect().right > 390)
      .map((one) => one.outerHTML),
  }));
  expect(seen).toEqual({ width: 9, ran: false, clipped: [] });
  expect(await page.locator("#entries small").textContent()).toBe(`${svg.length} B`);
});
