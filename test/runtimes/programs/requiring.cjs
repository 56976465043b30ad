const raft = require("raft-archive");

import("./on-a-server.js").then(({ main }) => main(raft));
