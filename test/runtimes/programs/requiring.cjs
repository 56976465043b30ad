const raft = require("raft-archive");
const sync = require("raft-archive/sync");

import("./on-a-server.js").then(({ main }) => main(raft, sync));
