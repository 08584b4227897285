export { decoderClaims } from "./claims.ts";
