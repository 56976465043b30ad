// What is open, and what each control does with it.
import { attend, describe, say, sayFailure } from "./activity.ts";
import { byId, saveAs } from "./dom.ts";
import { rowOf, rowsOfDrop } from "./dropped.ts";
import { EntryList } from "./entry-list.ts";
import type { Archive, Row } from "./jobs.ts";
import { bytesToPreview, type Preview, previewOf } from "./preview.ts";
import { Runner, STOPPED } from "./runner.ts";
import { entryCount, lastPartOf, readableSize, stemOf, visible } from "./words.ts";
import type { Failure } from "./worker.ts";

/** An archive, or loose files. */
interface Collection {
  archive?: Archive;
  name: string;
  kind: string;
  rows: Row[];
  /** Of all contents. It is infinite until every size is known. */
  size: number;
}

// Searching a compressed tar keeps all of it in memory. A larger one is read from its start each time.
const LARGEST_SEARCHED = 256 * 1024 * 1024;
// The first search goes through every entry, so an early one is reached sooner from the start.
const FIRST_SEARCHED = 1000;

const [lister, viewer, saver] = [new Runner(), new Runner(), new Runner()];
const list = new EntryList(byId("entries"), showChosen);
const filter = byId<HTMLInputElement>("filter");
const format = byId<HTMLSelectElement>("format");
const lock = byId<HTMLInputElement>("lock");
const onlyShown = byId<HTMLInputElement>("only-shown");

let current: Collection;
let isPreviewing = false;

function stopAll(): void {
  for (const runner of [lister, viewer, saver]) runner.stop();
}

function begin(collection: Collection): void {
  stopAll();
  current = collection;
  filter.value = "";
  byId("title").textContent = visible(collection.name);
  byId("welcome").hidden = true;
  byId("tool").hidden = false;
  say("");
  closePreview();
  applyFilter();
}

function applyFilter(): void {
  list.show(current.rows, filter.value);
  summarise();
}

function summarise(): void {
  const { kind, rows, size } = current;
  const isFiltered = list.shown.length < rows.length;
  const count = `${isFiltered ? `${list.shown.length.toLocaleString("en")} of ` : ""}${entryCount(rows.length)}`;
  byId("summary").textContent = [kind, count, size < Infinity && readableSize(size)].filter(Boolean).join(" · ");
  byId("only-shown-label").hidden = !isFiltered;
}

function sizeOf(rows: readonly Row[]): number {
  return rows.reduce((sum, { type, size = type === "file" ? Infinity : 0 }) => sum + size, 0);
}

function collect(rows: Row[]): void {
  const roots = new Set(rows.map(({ path }) => path.split("/")[0]));
  begin({ name: roots.size === 1 ? [...roots][0] : "files", kind: "to pack", rows, size: sizeOf(rows) });
}

async function open(file: File): Promise<void> {
  const archive = { file };
  const opened: Collection = { archive, name: file.name, kind: "", rows: [], size: Infinity };
  begin(opened);
  try {
    const { warnings } = await attend(archive, (onNews) => {
      opened.rows = [];
      applyFilter();
      return lister.run("list", archive, (news) => {
        onNews(news);
        opened.kind = news.kind ?? opened.kind;
        for (const row of news.rows ?? []) opened.rows.push(row);
        list.add(news.rows ?? []);
        summarise();
      });
    });
    opened.size = sizeOf(opened.rows);
    summarise();
    say(warnings);
  } catch (error) {
    if (current !== opened) return;
    if (error === STOPPED) return say("Cancelled. The list is not complete.", true);
    if ((error as Failure).code !== "unrecognised") throw error;
    collect([rowOf(file)]);
    say(`${describe({ ...(error as Failure), entry: file.name })}. It can be packed instead.`);
  }
}

async function contentOf(chosen: Row, runner: Runner, most?: number): Promise<Blob> {
  const { archive, rows, kind, size } = current;
  if (!archive) return chosen.file as File;
  const tidy = (path = ""): string => path.replace(/^(\.?\/)+/, "");
  let index = rows.indexOf(chosen);
  while (rows[index]?.type === "hardlink") {
    const [link, target] = [index, tidy(rows[index].linkTarget)];
    index = rows.findLastIndex((row, at) => at < link && tidy(row.path) === target);
  }
  if (rows[index]?.type !== "file") throw new Error("this link leads to no file in the archive");
  const { path } = rows[index];
  // A search finds the last entry of a name, and fails on an archive whose listing did.
  const isLast = rows.findLastIndex((row) => tidy(row.path) === tidy(path)) === index;
  const searches = isLast && index >= FIRST_SEARCHED && size < (kind.includes("+") ? LARGEST_SEARCHED : Infinity);
  const request = { archive, index, path: searches ? path : undefined, most };
  return (await attend(archive, (onNews) => runner.run("read", request, onNews))).result;
}

/** Rows that are chosen while one is being read are passed over, but for the last. */
async function showChosen(row: Row): Promise<void> {
  byId("panes").classList.add("previewing");
  byId("preview-name").textContent = visible(lastPartOf(row.path));
  showPreview({});
  if (isPreviewing) return;
  isPreviewing = true;
  const preview = await contentOf(row, viewer, bytesToPreview(row.path))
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
  list.mark(undefined);
  byId("panes").classList.remove("previewing");
  showPreview({ note: "Choose a file to preview or save it." });
}

function deliver(name: string, content: Blob, warnings = ""): void {
  saveAs(name, content);
  say([`Saved ${visible(name)} (${readableSize(content.size)})`, warnings].filter(Boolean).join("; "));
}

async function saveEntry(row: Row): Promise<void> {
  deliver(lastPartOf(row.path), await contentOf(row, saver));
}

async function download(): Promise<void> {
  const { archive, name, rows } = current;
  const chosen = onlyShown.checked && list.shown.length < rows.length ? list.shown : undefined;
  const writing = { format: format.value, password: lock.hidden ? undefined : lock.value };
  const only = chosen && new Set(chosen.map(({ path }) => path));
  const fileName = `${archive ? stemOf(name) : name}.${writing.format}`;
  say(`Making ${visible(fileName)}…`);
  const { result, warnings } = await attend(archive, (onNews) =>
    archive
      ? saver.run("convert", { ...writing, archive, only }, onNews)
      : saver.run("pack", { ...writing, rows: chosen ?? rows }, onNews),
  );
  deliver(fileName, result, warnings);
}

async function takeDrop(transfer: DataTransfer): Promise<void> {
  const rows = await rowsOfDrop(transfer);
  if (rows.length === 1 && rows[0].file) await open(rows[0].file);
  else if (rows.length > 0) collect(rows);
}

function onPick(id: string, take: (files: File[]) => unknown): void {
  const input = byId<HTMLInputElement>(id);
  input.onchange = () => {
    if (input.files?.length) take([...input.files]);
    // Otherwise the same file could not be picked again.
    input.value = "";
  };
}

onPick("open", ([file]) => open(file).catch(sayFailure));
onPick("pack", (files) => collect(files.map((file) => rowOf(file))));
filter.oninput = applyFilter;
format.onchange = () => lock.toggleAttribute("hidden", format.value !== "zip");
byId("save").onclick = () => list.chosen && saveEntry(list.chosen).catch(sayFailure);
byId("close").onclick = closePreview;
byId("cancel").onclick = () => {
  stopAll();
  say("Cancelled.");
};
byId("output").onsubmit = (event) => {
  event.preventDefault();
  download().catch(sayFailure);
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
