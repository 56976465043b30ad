import * as raft from "raft-archive";
import { checksForAnywhere, resultsOf } from "./anywhere.js";

globalThis.results = resultsOf(checksForAnywhere(raft));
