// Preloaded, this has the engine overwrite each chunk as soon as it has expired: NODE_OPTIONS="--require FILE"
globalThis.raftRehearsal = { spoils: true };
