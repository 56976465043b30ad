import { element } from "./dom.ts";
import { readableSize } from "./words.ts";

const LONGEST_TEXT = 128 * 1024;
const LARGEST_IMAGE = 16 * 1024 * 1024;
const IMAGE_ENDING = /\.(png|jpe?g|gif|webp|avif|bmp|ico|svg)$/i;

export interface Preview {
  body?: HTMLElement;
  note?: string;
}

/** How many bytes a preview of this file can use. */
export function bytesToPreview(path: string): number {
  return IMAGE_ENDING.test(path) ? LARGEST_IMAGE : LONGEST_TEXT;
}

/** `content` is the whole file, or more of its start than `bytesToPreview` asks for. */
export async function previewOf(path: string, content: Blob): Promise<Preview> {
  if (content.size === 0) return { note: "This file is empty." };
  if (IMAGE_ENDING.test(path)) {
    if (content.size > LARGEST_IMAGE) return { note: "This image is too large to preview." };
    const body = await imageOf(path, content);
    if (body) return { body };
  }
  const text = textOf(new Uint8Array(await content.slice(0, LONGEST_TEXT).arrayBuffer()));
  if (text.includes("\0")) return { note: "This file is binary. Save it to open it." };
  const note = content.size > LONGEST_TEXT ? `The first ${readableSize(LONGEST_TEXT)} are shown.` : undefined;
  return { body: element("pre", {}, text), note };
}

/** An SVG runs no script in an `img`, and from a data URL it has no part in this origin even in a tab of its own. */
async function imageOf(path: string, content: Blob): Promise<HTMLElement | undefined> {
  const reader = new FileReader();
  await new Promise((resolve) => {
    reader.onloadend = resolve;
    // A browser tells every other kind of image by its bytes.
    reader.readAsDataURL(new Blob([content], { type: /\.svg$/i.test(path) ? "image/svg+xml" : "image/png" }));
  });
  const image = element("img", { src: String(reader.result), alt: path });
  return image.decode().then(
    () => image,
    () => undefined,
  );
}

function textOf(bytes: Uint8Array): string {
  const mark = bytes[0] * 256 + bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  // As a stream, so that a character that was cut in two is left out.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}
