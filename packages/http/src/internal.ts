// For the command. Nothing here is public API.

export { secretsIn, withoutSecrets } from "./address.ts";
