import * as raft from "raft-archive";
import * as sync from "raft-archive/sync";
import { main } from "./on-a-server.js";

main(raft, sync);
