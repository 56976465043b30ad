// Serves one file with ranges: node serve.js FILE. It prints its port, and what it has sent once its input ends.
import fs from "node:fs";
import http from "node:http";
import { setTimeout } from "node:timers/promises";

const PIECE = 64 * 1024;
const file = fs.readFileSync(process.argv[2]);
const sent = { requests: 0, bytes: 0 };

const server = http.createServer(async (request, response) => {
  sent.requests++;
  const [range, from = "0", to = ""] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.range ?? "") ?? [];
  const start = from === "" ? Math.max(file.length - Number(to), 0) : Number(from);
  const end = from && to ? Math.min(Number(to) + 1, file.length) : file.length;
  const place = range && { "content-range": `bytes ${start}-${end - 1}/${file.length}` };
  response.writeHead(range ? 206 : 200, {
    etag: '"1"',
    "accept-ranges": "bytes",
    "content-length": end - start,
    ...place,
  });
  // At about 100 Mbit/s. On the loopback, the system's buffers would swallow megabytes that nobody has asked to read.
  for (let at = start; at < end && !response.destroyed; at += PIECE) {
    response.write(file.subarray(at, Math.min(at + PIECE, end)));
    sent.bytes += Math.min(PIECE, end - at);
    await setTimeout(5);
  }
  response.end();
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
process.stdin.resume().on("end", () => process.stdout.write(JSON.stringify(sent), () => process.exit()));
