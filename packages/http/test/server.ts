// A loopback server that misbehaves as it is told.
import { execFile } from "node:child_process";
import channels from "node:diagnostics_channel";
import http from "node:http";
import { RAFT } from "testkit";
import { onTestFinished } from "vitest";

/** Runs `work`, and returns how many bytes this process's connections took in meanwhile. */
export async function bytesReceived(work) {
  const sockets = [];
  const note = ({ socket }) => sockets.push(socket);
  channels.subscribe("net.client.socket", note);
  await work().finally(() => channels.unsubscribe("net.client.socket", note));
  return sockets.reduce((total, { bytesRead }) => total + bytesRead, 0);
}

/** Not the blocking `raft`, as the server runs on this thread. */
export const runAside = (program, args, env = {}, cwd = undefined) =>
  new Promise((resolve) => {
    execFile(program, args, { env, cwd }, (error, out, said) => resolve({ status: error?.code ?? 0, out, said }));
  });

export const command = (args, env, cwd) => runAside(process.execPath, [RAFT, ...args], env, cwd);

/** Starts a server that ends with the test, and returns its origin. */
export async function listen(handler, whenFinished = onTestFinished) {
  const server = http.createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  whenFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/**
 * Serves a file at every path. `plan(number, request)` says how to answer each request:
 * `status` with `headers` and no body; `silent`; or the file (or another `body`) with `ranges` or not, at most `cap`
 * bytes of a range, starting `early`, its `total` hidden, a `contentRange` of any text, `chunked`, a `dropAfter`
 * or a `stallAfter`.
 */
export async function serve(file, plan = () => ({}), whenFinished = undefined) {
  const traffic = { requests: [], ranges: [] };
  const origin = await listen((request, response) => {
    const step = plan(traffic.requests.push(request), request) ?? {};
    const { body = file, ranges = true, etag = '"1"', cap = Infinity, early = 0, total = body.length } = step;
    if (step.silent) return;
    if (step.status) return response.writeHead(step.status, step.headers).end();
    const [, from, to] = (ranges && /bytes=(\d+)-(\d*)/.exec(request.headers.range)) || [];
    if (from && from >= body.length) {
      return response.writeHead(416, { "content-range": `bytes */${body.length}`, ...step.headers }).end();
    }
    const start = Math.max((from ?? 0) - early, 0);
    const end = from ? Math.min(to ? +to + 1 : body.length, +from + cap, body.length) : body.length;
    response.writeHead(from ? 206 : 200, {
      ...(etag && { etag }),
      ...(!step.chunked && { "content-length": end - start }),
      ...(from && { "content-range": step.contentRange ?? `bytes ${start}-${end - 1}/${total}` }),
      ...step.headers,
    });
    if (from) traffic.ranges.push([start, end]);
    if (step.stallAfter) return response.write(body.subarray(start, start + step.stallAfter));
    if (!(step.dropAfter < end - start)) return response.end(body.subarray(start, end));
    response.write(body.subarray(start, start + step.dropAfter), () => response.socket?.end());
  }, whenFinished);
  return { origin, url: `${origin}/file`, traffic };
}

export const redirectTo = (location, status = 302) => ({ status, headers: { location } });
