import fs from "node:fs";
import { CONFIG_SCHEMA } from "../dist/package/schema.js";

fs.writeFileSync(new URL("../schema.json", import.meta.url), JSON.stringify(CONFIG_SCHEMA, undefined, 2));
