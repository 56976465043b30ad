import { decodeText, encodeText } from "@raft-archive/core";
import { decodeLatin1, encodeLatin1 } from "@raft-archive/kit";

/** This project's own field. Other writers put names into `file:` URIs as they are, so a "%" alone proves nothing. */
export const ESCAPED_FIELD = "File-Name-Escaped";

// Spaces, controls and bytes that are not UTF-8.
const UNFIT_FOR_A_HEADER = /[\0- \x7f\udc80-\udcff]/u;
const TO_ESCAPE = new RegExp(`${UNFIT_FOR_A_HEADER.source}|%`, "gu");
const WEB_SCHEMES = ["http", "https", "ftp", "ftps"];

export function uriOf(path: string): { uri: string; isEscaped: boolean } {
  const isEscaped = UNFIT_FOR_A_HEADER.test(path);
  const toPercent = (character: string): string =>
    `%${encodeText(character)[0].toString(16).toUpperCase().padStart(2, "0")}`;
  return { uri: `file://${isEscaped ? path.replace(TO_ESCAPE, toPercent) : path}`, isEscaped };
}

/** Files and web pages are named as bsdtar names them. Any other URI keeps its scheme as a directory. */
export function pathOf(uri: string, isEscaped: boolean): string {
  const [, scheme = "", rest] = /^(?:([a-z][a-z\d+.-]*):(?:\/\/)?)?(.*)$/is.exec(uri) ?? [];
  const kind = scheme.toLowerCase();
  let path = `${kind}/${rest}`;
  if (kind === "file" || kind === "") path = isEscaped ? unescapePercents(rest) : rest;
  else if (WEB_SCHEMES.includes(kind)) path = rest.replace(/^[^/?#]*\/?/, "");
  return path === "" || path.endsWith("/") ? `${path}index.html` : path;
}

function unescapePercents(text: string): string {
  const toByte = (_: string, digits: string): string => String.fromCharCode(Number.parseInt(digits, 16));
  const bytes = decodeLatin1(encodeText(text)).replace(/%([\da-f]{2})/gi, toByte);
  return decodeText(encodeLatin1(bytes));
}
