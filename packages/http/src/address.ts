/** The parts of a URL that are never shown: its credentials, and a query or fragment, which may hold a token. */
export function secretsIn(operand: string): string[] {
  // By pattern, as a URL that does not parse holds a password all the same.
  const [address = "", rest = ""] = /[a-z][a-z\d+.-]+:\/\/(.*)/is.exec(operand) ?? [];
  const [credentials = ""] = (URL.canParse(address) ? /^[^/?#]*@/ : /^.*@/s).exec(rest) ?? [];
  const [query = ""] = /[?#].+/s.exec(rest.slice(credentials.length)) ?? [];
  return [credentials, query].filter(Boolean);
}

/** An operand as it may be shown. Anything but a URL stays as it is. */
export function withoutSecrets(operand: string | URL): string {
  const text = String(operand);
  return secretsIn(text).reduce((rest, secret) => rest.replace(secret, ""), text);
}

/** The name of the file that a URL stands for. */
export function nameOf({ pathname }: URL): string {
  const last = pathname.slice(pathname.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(last).replaceAll("/", "_");
  } catch {
    return last;
  }
}

/** Takes the credentials out of `url`, where `fetch` refuses them, and returns them as an Authorization header. */
export function takeCredentials(url: URL): string | undefined {
  if (!url.username && !url.password) return undefined;
  const escaped = `${url.username}:${url.password}`;
  url.username = url.password = "";
  return `Basic ${btoa(unescapeBytes(escaped))}`;
}

/** Undoes a URL's escapes. The result's characters stand for bytes. */
export function unescapeBytes(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** The file of that name in the same folder. It keeps the query, which may hold a token for all of them. */
export function besideOf(url: URL, name: string): URL | undefined {
  if (url.protocol === "blob:" || /^\.{0,2}$/.test(name)) return undefined;
  const beside = new URL(url);
  beside.pathname = url.pathname.replace(/[^/]*$/, "") + name.replace(/[%/\\]/g, encodeURIComponent);
  return beside;
}

/** Where a Location header leads, if anywhere. A header's characters stand for bytes, which go back as they came. */
export function resolveLocation(location: string, base: URL): URL | undefined {
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  return URL.canParse(escaped, base) ? new URL(escaped, base) : undefined;
}
