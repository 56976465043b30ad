import * as raft from "raft-archive";
import { checksForAnywhere, resultsOf, TEXT } from "./anywhere.js";

export default {
  async fetch({ url }) {
    if (url.endsWith(".zip")) return new Response(raft.streamArchive({ "a.txt": TEXT }, { format: "zip" }));
    return Response.json(await resultsOf(checksForAnywhere(raft)));
  },
};
