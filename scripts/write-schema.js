import fs from "node:fs";
import { FULL_SCHEMA } from "../build/policy/schema.js";

fs.writeFileSync(new URL("../schema.json", import.meta.url), JSON.stringify(FULL_SCHEMA, undefined, 2));
