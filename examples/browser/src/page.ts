// What each control does with what is open.
import { attend, cancelAll, clearOutcomes, isSaving, newLine } from "./activity.ts";
import { type Archive, archiveAt, type Collection, gather, holderOf, isMountable, sizeOf } from "./collection.ts";
import { ask, byId, keepingFocus } from "./dom.ts";
import { rowOf, rowsOfDrop } from "./dropped.ts";
import { EntryList } from "./entry-list.ts";
import type { Row } from "./jobs.ts";
import { bytesToPreview, type Preview, previewOf } from "./preview.ts";
import { Runner, STOPPED } from "./runner.ts";
import { save } from "./saving.ts";
import { brief, describe, entryCount, type Failure, lastPartOf, readableSize, stemOf, visible } from "./words.ts";

const NOTHING: Collection = { name: "", kind: "", rows: [], state: "whole" };

const list = new EntryList(byId("entries"), showChosen);
const filter = byId<HTMLInputElement>("filter");
const format = byId<HTMLSelectElement>("format");
const lock = byId<HTMLInputElement>("lock");
const onlyShown = byId<HTMLInputElement>("only-shown");

let current = NOTHING;
let [lister, viewer] = [new Runner(), new Runner()];
let isPreviewing = false;

/** Files that are being saved go on. */
function begin(collection: Collection): void {
  for (const runner of [lister, viewer]) runner.stop();
  [lister, viewer] = [new Runner(), new Runner()];
  // What was set for one archive must not shape the next.
  if (collection.archive || current.archive || collection === NOTHING) {
    lock.value = "";
    revealLock(false);
  }
  current = collection;
  filter.value = "";
  onlyShown.checked = false;
  byId("title").textContent = visible(collection.name);
  keepingFocus(() => {
    byId("tool").hidden = collection === NOTHING;
    byId("welcome").hidden = collection !== NOTHING;
    byId("clear").hidden = collection.archive !== undefined;
    notify("");
    closePreview();
  });
  clearOutcomes();
  applyFilter();
}

/** What is said here stays for as long as the same thing is open. */
function notify(text: string, packable?: File): void {
  byId("notice").hidden = !text;
  byId("notice-text").textContent = text;
  byId("pack-instead").hidden = !packable;
  byId("pack-instead").onclick = packable ? () => collect([rowOf(packable)]) : null;
}

function applyFilter(): void {
  list.show(current.rows, filter.value);
  summarise();
}

function summarise(): void {
  const { kind, rows, size, state } = current;
  const part = list.shown.length < rows.length ? `${list.shown.length.toLocaleString("en")} of ` : "";
  const reach = { listing: " so far", incomplete: ", incomplete", whole: "" }[state];
  const facts = [kind, `${part}${entryCount(rows.length)}${reach}`, size !== undefined && readableSize(size)];
  byId("summary").textContent = facts.filter(Boolean).join(" · ");
  byId("only-shown-label").hidden = !filter.value.trim();
}

function collect(rows: Row[]): void {
  const { files, replaced } = gather(current.archive ? [] : current.rows, rows);
  begin(files);
  if (replaced.length > 0) newLine()(`Replaced the earlier ${visible(replaced.join(", "))}.`);
}

async function open(archive: Archive): Promise<void> {
  const opened: Collection = { archive, name: archive.name, kind: "", rows: [], state: "listing" };
  const { input } = archive;
  begin(opened);
  const runner = lister;
  try {
    const { warnings } = await attend(runner, archive, (run, password) => {
      if (current !== opened) throw STOPPED;
      opened.rows = [];
      applyFilter();
      return run("list", { input, password }, ({ kind = opened.kind, rows = [] }) => {
        opened.kind = kind;
        for (const row of rows) opened.rows.push(row);
        list.add(rows);
        summarise();
      });
    });
    opened.state = "whole";
    opened.size = sizeOf(opened.rows);
    notify(warnings.join("; "));
  } catch (error) {
    if (current !== opened) return;
    opened.state = "incomplete";
    if (error === STOPPED) notify("Cancelled. The list is not complete.");
    else if (opened.rows.length > 0) notify(`The list is not complete: ${describe(error)}`);
    else {
      const isPackable = (error as Failure).code === "unrecognised" && input instanceof File;
      begin(NOTHING);
      notify(`Cannot open ${brief(archive.name)}: ${describe(error)}`, isPackable ? input : undefined);
    }
  } finally {
    runner.stop();
  }
  summarise();
}

async function startOf(chosen: Row): Promise<Blob> {
  const { archive } = current;
  if (!archive) return chosen.file as File;
  const request = { ...holderOf(current, chosen), most: bytesToPreview(chosen.path), mounts: isMountable(current) };
  const { input } = archive;
  return (await attend(viewer, archive, (run, password) => run("preview", { ...request, input, password }))).result;
}

/** Rows that are chosen while one is being read are passed over, but for the last. */
async function showChosen(row: Row): Promise<void> {
  byId("panes").classList.add("previewing");
  byId("preview-name").textContent = byId("preview-name").title = visible(lastPartOf(row.path));
  showPreview({});
  if (isPreviewing) return;
  isPreviewing = true;
  const preview = await startOf(row)
    .then((content) => previewOf(row.path, content))
    .catch((error) => ({ note: error === STOPPED ? "Cancelled." : describe(error) }));
  isPreviewing = false;
  if (list.chosen === row) showPreview(preview);
  else if (list.chosen) await showChosen(list.chosen);
}

function showPreview({ body, note = "" }: Preview): void {
  byId("preview-note").textContent = note;
  byId("preview-body").replaceChildren(body ?? "");
}

function closePreview(): void {
  list.unchoose();
  byId("panes").classList.remove("previewing");
  showPreview({ note: "Choose a file to preview or save it." });
}

async function saveEntry(chosen: Row): Promise<void> {
  const { archive } = current;
  const holder = holderOf(current, chosen);
  const saving = { name: lastPartOf(chosen.path), size: holder.row.size ?? 0, archive };
  await save(saving, (run, password) =>
    archive ? run("save", { ...holder, input: archive.input, password }) : run("copy", holder.row.file as File),
  );
}

async function download(): Promise<void> {
  const { archive, name, state } = current;
  const words = onlyShown.checked ? filter.value.trim() : "";
  const rows = words ? list.shown : current.rows;
  if (words && rows.length === 0 && state === "whole") throw new Error("Nothing matches, so nothing was downloaded.");
  const encrypt = format.value === "zip" && lock.value !== "" && { password: lock.value };
  const writing = { format: format.value, encrypt };
  const saving = {
    name: `${archive ? stemOf(name) : name}.${writing.format}`,
    size: rows.reduce((sum, { size = 0 }) => sum + size, 0),
    archive,
    isEncrypted: encrypt !== false,
  };
  await save(saving, (run, password) =>
    archive
      ? run("convert", { ...writing, input: archive.input, password, filter: words })
      : run("pack", { ...writing, rows }),
  );
}

async function openUrl(): Promise<void> {
  if (await ask("fetch")) await open(archiveAt(new URL(byId<HTMLInputElement>("url").value)));
}

/** One file is opened, unless files are being gathered. */
async function takeDrop(transfer: DataTransfer): Promise<void> {
  const rows = await rowsOfDrop(transfer);
  const isGathering = !current.archive && current !== NOTHING;
  if (rows.length === 1 && rows[0].file && !isGathering) await open(archiveAt(rows[0].file));
  else if (rows.length > 0) collect(rows);
}

function revealLock(isShown: boolean): void {
  lock.type = isShown ? "text" : "password";
  byId("reveal").textContent = isShown ? "Hide" : "Show";
}

function sayFailure(error: unknown): void {
  newLine()(describe(error), "failed");
}

function onPick(id: string, take: (files: File[]) => unknown): void {
  const input = byId<HTMLInputElement>(id);
  input.onchange = () => {
    if (input.files?.length) take([...input.files]);
    // Otherwise the same file could not be picked again.
    input.value = "";
  };
}

onPick("open", ([file]) => open(archiveAt(file)));
onPick("pack", (files) => collect(files.map((file) => rowOf(file))));
filter.oninput = applyFilter;
format.onchange = () => (byId("locking").hidden = format.value !== "zip");
byId("open-url").onclick = () => openUrl().catch(sayFailure);
byId("reveal").onclick = () => revealLock(lock.type === "password");
byId("clear").onclick = () => begin(NOTHING);
byId("save").onclick = () => list.chosen && saveEntry(list.chosen).catch(sayFailure);
byId("close").onclick = () => keepingFocus(closePreview);
byId("cancel").onclick = cancelAll;
byId("output").onsubmit = (event) => {
  event.preventDefault();
  download().catch(sayFailure);
};
window.onbeforeunload = (event) => {
  if (isSaving()) event.preventDefault();
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  if (event.dataTransfer) takeDrop(event.dataTransfer).catch(sayFailure);
};
