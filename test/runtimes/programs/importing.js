import * as raft from "raft-archive";
import { main } from "./on-a-server.js";

main(raft);
